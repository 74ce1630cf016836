"""Finds what a JSON-LD processor would skip without a word."""

import re
from collections.abc import Iterable

import pyoxigraph as ox

from ewig_ontology.errors import ReadError
from ewig_ontology.rdf.display import excerpt
from ewig_ontology.rdf.readers.json_text import keyword_keys
from ewig_ontology.rdf.readers.lines import line_at
from ewig_ontology.rdf.readers.parser import parse
from ewig_ontology.rdf.syntaxes import Syntax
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
_MOST_KEYS_NAMED = 20


def skipped_keys(text: str, base: str) -> list[str]:
    """The keys that stand for no IRI. Any other data that would be skipped is refused."""
    keys: dict[str, None] = {}
    for key, start in keyword_keys(text):
        if key not in _KEYWORDS:
            keys[key] = None
        elif key == "@direction" and text.startswith('"', start):
            line = text.count("\n", 0, start) + 1
            raise ReadError("text directions (@direction) are not supported", line=line)
    # A lenient parse lets through what a strict one skips.
    data = re.sub(_KEYWORD_LIKE_VALUE, _made_invalid, text).encode()
    predicates: dict[str, None] = {}
    terms: dict[object, None] = {}
    for quad in parse(data, Syntax.JSON_LD, base, lenient=True):
        predicates[quad.predicate.value] = None
        value = quad.object
        terms[value.language if isinstance(value, ox.Literal) else value] = None
        terms[quad.subject] = terms[quad.graph_name] = None
    _refuse_invalid(terms, data, base)
    return [*keys, *filter(iri_fault, predicates)]


def describe_skipped(keys: list[str]) -> str:
    named = ", ".join(f'"{excerpt(key)}"' for key in keys[:_MOST_KEYS_NAMED])
    more = f" and {len(keys) - _MOST_KEYS_NAMED} more" if len(keys) > _MOST_KEYS_NAMED else ""
    return f"the context gives no valid IRI for {named}{more}, so the values there were not read"


def _made_invalid(value: re.Match[str]) -> str:
    """Even a lenient parse skips an IRI like `@name`. With a space it is reported."""
    return value[0] if value[1] in _KEYWORDS else f'"{value[1]} "'


def _refuse_invalid(terms: Iterable[object], data: bytes, base: str) -> None:
    for term in terms:
        if isinstance(term, str):
            kind, text, fault = "language tag", term, language_fault(term)
        elif isinstance(term, ox.NamedNode):
            kind, text, fault = "IRI", term.value, iri_fault(term.value)
            text = text.removeprefix(base.rpartition("/")[0] + "/")
        elif isinstance(term, ox.BlankNode):
            kind, text, fault = "blank node label", f"_:{term.value}", _label_fault(term.value)
        else:
            continue
        if fault:
            places = [found.start() for found in re.finditer(re.escape(f'"{text}"'.encode()), data)]
            line = line_at(data, places[0]) if len(places) == 1 else None
            if text.startswith("@"):
                text, fault = text.rstrip(), "it looks like a keyword"
            raise ReadError(f'"{excerpt(text)}" is not a valid {kind}: {fault}', line=line)


def _label_fault(label: str) -> str | None:
    try:
        ox.BlankNode(label)
    except ValueError:
        return 'use letters, digits, "-" and "_"'
    return None
