"""Finds what a JSON-LD processor would skip without a word.

A lenient parse lets through the invalid terms that a strict one skips, so they can be named.
"""

import re
from collections.abc import Iterable, Iterator

import pyoxigraph as ox

from ewig_ontology.errors import ReadError
from ewig_ontology.rdf.display import excerpt
from ewig_ontology.rdf.readers.json_text import keyword_keys
from ewig_ontology.rdf.readers.lines import line_at
from ewig_ontology.rdf.readers.parser import parse
from ewig_ontology.rdf.syntaxes import Syntax
from ewig_ontology.rdf.terms import RDF_TYPE
from ewig_ontology.rdf.wellformed import iri_fault, language_fault

_KEYWORDS = {
    "@" + word
    for word in (
        *("base", "container", "context", "direction", "graph", "id", "import", "included"),
        *("index", "json", "language", "list", "nest", "none", "prefix", "propagate"),
        *("protected", "reverse", "set", "type", "value", "version", "vocab"),
    )
}
_KEYWORD_LIKE_VALUE = r'(?<!\\)"(@[A-Za-z]+)"(?!\s*:)'
_JSON_LITERAL = ox.NamedNode(RDF_TYPE.removesuffix("type") + "JSON")
# A lenient parse takes `my_prefix:name` for a relative IRI, because the prefix is no legal scheme.
_UNKNOWN_PREFIX = r"(?<!/)/((?![A-Za-z][A-Za-z0-9+.-]*:)[^/?#:]*:.*)"
_MOST_KEYS_NAMED = 20


def checked_quads(
    quads: Iterable[ox.Quad], text: str, base: str, is_inlined: bool, skipped: list[str]
) -> Iterator[ox.Quad]:
    """Passes on the strict parse, then adds the keys without an IRI to `skipped`.

    Any other loss is an error.
    """
    skipped += _unknown_keywords(text)
    may_be_changed = is_inlined and '"@json"' in text
    count = 0
    for quad in quads:
        if may_be_changed and _is_json_with_context(quad.object):
            raise ReadError("a JSON literal with a context of its own is not supported here")
        count += 1
        yield quad
    probe = _made_invalid(text)
    is_short = count != sum(1 for _ in parse(probe.encode(), Syntax.JSON_LD, base, lenient=True))
    if is_short or probe != text:
        keys = _audit(text.encode(), probe.encode(), base)
        if is_short and not keys:
            raise ReadError("holds an invalid IRI, whose statements would be lost")
        skipped += keys
    if skipped and not count:
        raise ReadError(f"this JSON holds no RDF: {describe_skipped(skipped)}")


def describe_skipped(keys: list[str]) -> str:
    named = ", ".join(f'"{excerpt(key)}"' for key in keys[:_MOST_KEYS_NAMED])
    more = f" and {len(keys) - _MOST_KEYS_NAMED} more" if len(keys) > _MOST_KEYS_NAMED else ""
    return f"the context gives no valid IRI for {named}{more}, so the values there were not read"


def line_of_key(data: bytes, key: str) -> int | None:
    """None if the key stands in several places, since it may have a meaning in some."""
    quoted = f'"{key}"'.encode(errors="replace")
    return line_at(data, data.index(quoted)) if data.count(quoted) == 1 else None


def _audit(data: bytes, probe: bytes, base: str) -> list[str]:
    """The keys without an IRI, unless there is an invalid term to refuse."""
    _, kept = _terms(parse(data, Syntax.JSON_LD, base))
    predicates, terms = _terms(parse(probe, Syntax.JSON_LD, base, lenient=True))
    for term in terms:
        if term not in kept and (found := _fault(term)):
            raise _refusal(*found, data, base)
    return list(filter(iri_fault, predicates))


def _terms(quads: Iterable[ox.Quad]) -> tuple[dict[str, None], dict[object, None]]:
    """The distinct predicates and other terms, in order."""
    predicates: dict[str, None] = {}
    terms: dict[object, None] = {}
    for quad in quads:
        predicates[quad.predicate.value] = None
        terms[quad.subject] = terms[quad.object] = terms[quad.graph_name] = None
    return predicates, terms


def _unknown_keywords(text: str) -> list[str]:
    keys: dict[str, None] = {}
    for key, start in keyword_keys(text):
        if key not in _KEYWORDS:
            keys[key] = None
        elif key == "@direction" and text.startswith('"', start):
            line = text.count("\n", 0, start) + 1
            raise ReadError("text directions (@direction) are not supported", line=line)
    return list(keys)


def _made_invalid(text: str) -> str:
    """Even a lenient parse skips an IRI like `@name`. With a space it is reported."""
    return re.sub(
        _KEYWORD_LIKE_VALUE,
        lambda found: found[0] if found[1] in _KEYWORDS else f'"{found[1]} "',
        text,
    )


def _is_json_with_context(term: object) -> bool:
    """Inlining cannot tell such a literal from the document, and may have changed it."""
    return (
        isinstance(term, ox.Literal)
        and term.datatype == _JSON_LITERAL
        and '"@context"' in term.value
    )


def _fault(term: object) -> tuple[str, str, str] | None:
    """The invalid text in a term, what it should be, and why it is not."""
    if isinstance(term, ox.NamedNode):
        text, kind, fault = term.value, "IRI", iri_fault(term.value)
        if not fault and (name := re.search(_UNKNOWN_PREFIX, text)):
            text, fault = name[1], "the context does not define its prefix"
    elif isinstance(term, ox.BlankNode):
        text, kind, fault = f"_:{term.value}", "blank node label", _label_fault(term.value)
    elif isinstance(term, ox.Literal) and (language := term.language) is not None:
        text, kind, fault = language, "language tag", language_fault(language)
    else:
        return None
    return (text, kind, fault) if fault else None


def _refusal(text: str, kind: str, fault: str, data: bytes, base: str) -> ReadError:
    text = text.removeprefix(base.rpartition("/")[0] + "/")
    if text.startswith("@"):
        text, fault = text.rstrip(), "it looks like a keyword"
    quoted = f'"{text}"'.encode()
    line = line_at(data, data.index(quoted)) if data.count(quoted) == 1 else None
    return ReadError(f'"{excerpt(text)}" is not a valid {kind}: {fault}', line=line)


def _label_fault(label: str) -> str | None:
    try:
        ox.BlankNode(label)
    except ValueError:
        return 'use letters, digits, "-" and "_"'
    return None
