"""Checks on JSON text that need no JSON parser."""

import re
from collections.abc import Iterator

from ewig_ontology.rdf.readers.limits import checked_brackets

STRING = r'"[^"\\]*+(?:\\[\s\S][^"\\]*+)*+"?+'

_NEXT_BRACKET = rf'(?:[^][{{}}"]++|{STRING})*+([][{{}}]|\Z)'.encode()
_KEY_WITH_AT_SIGN = r'(?<!\\)("(?:@|\\u0040)(?:[A-Za-z]|\\u00[4-7][0-9A-Fa-f])++")\s*+:\s*+'


def check_nesting(data: bytes) -> None:
    checked_brackets(data, re.compile(_NEXT_BRACKET))


def keyword_keys(text: str) -> Iterator[tuple[str, int]]:
    """Each key of the form `@word`, and where its value starts."""
    for found in re.finditer(_KEY_WITH_AT_SIGN, text):
        key = found[1][1:-1]
        yield key.encode().decode("unicode-escape") if "\\" in key else key, found.end()
