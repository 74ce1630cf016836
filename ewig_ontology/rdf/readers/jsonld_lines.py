"""Lines in JSON-LD, found when the first is asked for.

Each node object gets one more property that holds its line, and the text is parsed again. So the
parser itself works out which resource an object describes, whatever the context does.
"""

import json
import re
from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ewig_ontology.rdf.readers.json_text import STRING
from ewig_ontology.rdf.readers.parser import parse
from ewig_ontology.rdf.syntaxes import Syntax

_MARKER = "https://line.invalid/"
_TOKEN = re.compile(rf'(?:[^{{}}"]++|{STRING}(?!\s*+:))*+([{{}}]|{STRING}|\Z)')
_MAP_CONTAINERS = ("@index", "@id", "@type", "@language")


class JsonLdLines:
    def __init__(self, data: bytes, base: str, contexts: list[Any], row_count: int) -> None:
        self._data = data
        self._base = base
        self._contexts = contexts
        self._row_count = row_count

    def line_of(self, row: int) -> int | None:
        """The line of the subject's `@id`, or of its opening brace if it has none."""
        return (self._lines[row] or None) if 0 <= row < len(self._lines) else None

    @cached_property
    def _lines(self) -> Sequence[int]:
        marked = "".join(_marked(self._data.decode(), _Roles(self._contexts))).encode()
        lines = array("I")
        waiting: defaultdict[object, list[int]] = defaultdict(list)
        try:
            for quad in parse(marked, Syntax.JSON_LD, self._base):
                predicate = quad.predicate.value
                if predicate.startswith(_MARKER) and predicate[len(_MARKER) :].isdecimal():
                    for row in waiting.pop(quad.subject, ()):
                        lines[row] = int(predicate.removeprefix(_MARKER))
                else:
                    waiting[quad.subject].append(len(lines))
                    lines.append(0)
        except SyntaxError:
            return ()
        return lines if len(lines) == self._row_count else ()


class _Roles:
    """What the keys mean in any of the contexts."""

    def __init__(self, contexts: list[Any]) -> None:
        self.keywords: dict[str, str] = {}
        self.maps = {"@reverse", "@nest"}
        """Keys whose value is an object but no node."""
        self.opaque = {"@context", "@value"}
        """Keys with no node anywhere in their value."""
        for term, definition in _definitions(contexts):
            if str(keyword := definition.get("@id")).startswith("@"):
                self.keywords[term] = keyword
            if any(kind in str(definition.get("@container")) for kind in _MAP_CONTAINERS):
                self.maps.add(term)
            if definition.get("@type") == "@json":
                self.opaque.add(term)


def _definitions(context: Any) -> Iterator[tuple[str, Any]]:
    if isinstance(context, list):
        for item in context:
            yield from _definitions(item)
    elif isinstance(context, dict):
        for term, entry in context.items():
            definition = entry if isinstance(entry, dict) else {"@id": entry}
            yield term, definition
            yield from _definitions(definition.get("@context"))


@dataclass(slots=True)
class _Object:
    line: int
    is_opaque: bool = False
    is_map: bool = False
    key: str = ""
    keys: set[str] = field(default_factory=set)

    def describes_a_node(self) -> bool:
        return (
            not (self.is_opaque or self.is_map)
            and self.keys.isdisjoint(("@value", "@list", "@set", "@language"))
            and not self.keys <= {"@id", "@context", "@graph", "@index"}
        )


def _marked(text: str, roles: _Roles) -> Iterable[str]:
    objects, line, copied = [_Object(0)], 1, 0
    for match in _TOKEN.finditer(text):
        token, current = match[1], objects[-1]
        line += text.count("\n", *match.span())
        if token == "{":
            is_opaque = current.is_opaque or current.key in roles.opaque
            objects.append(_Object(line, is_opaque, current.key in roles.maps))
        elif token == "}":
            if objects.pop().describes_a_node():
                yield f'{text[copied : match.start(1)]},"{_MARKER}{current.line}":0'
                copied = match.start(1)
        elif token and not current.is_map:
            key = json.loads(token) if "\\" in token else token[1:-1]
            current.key = roles.keywords.get(key, key)
            current.keys.add(current.key)
            if current.key == "@id":
                current.line = line
    yield text[copied:]
