"""Puts the context documents that the caller holds in place of their addresses."""

import json
from collections.abc import Mapping
from graphlib import CycleError, TopologicalSorter
from typing import Any

from ewig_ontology.errors import ReadError
from ewig_ontology.rdf.readers import limits
from ewig_ontology.rdf.readers.json_text import keyword_keys


def inline_contexts(text: str, documents: Mapping[str, str]) -> tuple[str, list[Any]]:
    """The text, on the same lines, with no remote context left. Also its distinct contexts."""
    pieces: list[str] = []
    replacements: dict[str, str] = {}
    contexts = []
    position = size = 0
    for key, start in keyword_keys(text):
        if key != "@context" or start < position:
            continue
        try:
            value, end = json.JSONDecoder().raw_decode(text, start)
        except ValueError as error:
            cause = getattr(error, "msg", "a number is too long")
            line = getattr(error, "lineno", None)
            raise ReadError(f"not valid JSON: {cause}", line=line) from None
        written = text[start:end]
        if written not in replacements:
            try:
                context = _resolve(value, documents)
            except ReadError as error:
                raise ReadError(error.cause, line=text.count("\n", 0, start) + 1) from None
            contexts.append(context)
            inline = json.dumps(context) + "\n" * written.count("\n")
            replacements[written] = written if context == value else inline
        pieces += [text[position:start], replacements[written]]
        position, size = end, size + len(pieces[-1])
        limits.check_expansion(size, len(text), limits.MAX_CONTEXT_RATIO, "its contexts expand")
    return "".join([*pieces, text[position:]]), contexts


def _resolve(context: Any, documents: Mapping[str, str]) -> Any:
    if isinstance(context, str):
        return _resolve(_document(context, documents), documents)
    if isinstance(context, list):
        # An address that is named again only counts in its last place.
        last = {item: at for at, item in enumerate(context) if isinstance(item, str)}
        items = [
            _resolve(item, documents)
            for at, item in enumerate(context)
            if not isinstance(item, str) or last[item] == at
        ]
        return [part for item in items for part in (item if isinstance(item, list) else [item])]
    if not isinstance(context, dict):
        return context
    if isinstance(address := context.get("@import"), str):
        imported = _resolve(address, documents)
        if not isinstance(imported, dict):
            raise ReadError(f'the context "{address}" is a list, which @import cannot take')
        context = imported | {key: value for key, value in context.items() if key != "@import"}
    _check_chains(context)
    return {
        term: definition | {"@context": _resolve(definition["@context"], documents)}
        if isinstance(definition, dict) and "@context" in definition
        else definition
        for term, definition in context.items()
    }


def _document(address: str, documents: Mapping[str, str]) -> Any:
    if address not in documents:
        raise ReadError(
            f'the remote context "{address}" is not fetched, because nothing is read from the '
            "network; put its content in place of the address"
        )
    return json.loads(documents[address])["@context"]


def _check_chains(context: Mapping[str, Any]) -> None:
    """The parser recurses through terms that are defined by other terms, and can crash."""
    if len(context) <= limits.MAX_DEPTH:
        return
    needs = {}
    for term, definition in context.items():
        values = definition.values() if isinstance(definition, dict) else [definition]
        names = [name for name in (term, *values) if isinstance(name, str)]
        candidates = {*names, *(name.partition(":")[0] for name in names)}
        needs[term] = {name for name in candidates if name in context and name != term}
    depths: dict[str, int] = {}
    try:
        for term in TopologicalSorter(needs).static_order():
            depths[term] = 1 + max((depths[name] for name in needs[term]), default=0)
    except CycleError as error:
        raise ReadError(f'the context defines "{error.args[1][0]}" by itself') from None
    if max(depths.values()) > limits.MAX_DEPTH:
        raise ReadError(f"the context's terms nest deeper than the limit of {limits.MAX_DEPTH}")
