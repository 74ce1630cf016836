"""Finds what a JSON-LD processor would skip without a word.

A lenient parse lets through the invalid terms that a strict one skips, so they can be named.
"""

import re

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
_MOST_KEYS_NAMED = 20


class NeedsAuditError(Exception):
    """A lenient parse of the document may differ from a strict one."""


def check_keywords(text: str) -> None:
    if _made_invalid(text) != text or _unknown_keywords(text) or '"@json"' in text:
        raise NeedsAuditError


def check_term(term: object) -> None:
    if _fault(term) or (isinstance(term, ox.Literal) and not (term.language or "a").islower()):
        raise NeedsAuditError


def audit(text: str, base: str, has_inlined_contexts: bool) -> list[str]:
    """The keys that stand for no IRI. Any other data that would be lost is refused."""
    data = _made_invalid(text).encode()
    predicates: dict[str, None] = {}
    terms: dict[object, None] = {}
    for quad in parse(data, Syntax.JSON_LD, base, lenient=True):
        predicates[quad.predicate.value] = None
        terms[quad.subject] = terms[quad.object] = terms[quad.graph_name] = None
    for term in terms:
        if found := _fault(term):
            raise _refusal(*found, data, base)
        if has_inlined_contexts and _is_json_with_context(term):
            raise ReadError("a JSON literal with a context of its own is not supported here")
    return [*_unknown_keywords(text), *filter(iri_fault, predicates)]


def describe_skipped(keys: list[str]) -> str:
    named = ", ".join(f'"{excerpt(key)}"' for key in keys[:_MOST_KEYS_NAMED])
    more = f" and {len(keys) - _MOST_KEYS_NAMED} more" if len(keys) > _MOST_KEYS_NAMED else ""
    return f"the context gives no valid IRI for {named}{more}, so the values there were not read"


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
    elif isinstance(term, ox.BlankNode):
        text, kind, fault = f"_:{term.value}", "blank node label", _label_fault(term.value)
    elif isinstance(term, ox.Literal) and (language := term.language) is not None:
        text, kind, fault = language, "language tag", language_fault(language)
    else:
        return None
    return (text, kind, fault) if fault else None


def _refusal(text: str, kind: str, fault: str, data: bytes, base: str) -> ReadError:
    text = text.removeprefix(base.rpartition("/")[0] + "/")
    quoted = f'"{text}"'.encode()
    line = line_at(data, data.index(quoted)) if data.count(quoted) == 1 else None
    if text.startswith("@"):
        text, fault = text.rstrip(), "it looks like a keyword"
    return ReadError(f'"{excerpt(text)}" is not a valid {kind}: {fault}', line=line)


def _label_fault(label: str) -> str | None:
    try:
        ox.BlankNode(label)
    except ValueError:
        return 'use letters, digits, "-" and "_"'
    return None
