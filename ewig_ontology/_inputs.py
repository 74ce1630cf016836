"""Turns whatever a caller has (paths, graphs, documents, objects) into one graph."""

from __future__ import annotations

import io
import os
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from typing import TYPE_CHECKING, TypeAlias

from ewig_ontology._artefacts import CONTEXT_ADDRESS, read_artefact
from ewig_ontology.errors import InvalidValueError
from ewig_ontology.objects.codecs import is_rdflib
from ewig_ontology.rdf.display import excerpt
from ewig_ontology.rdf.graph import Graph
from ewig_ontology.rdf.reading import parse_into
from ewig_ontology.rdf.sources import Source, find_files, open_source

if TYPE_CHECKING:
    import rdflib

    from ewig_ontology.objects.document import Document
    from ewig_ontology.objects.resource import Resource

StrPath: TypeAlias = str | os.PathLike[str]
_One: TypeAlias = "StrPath | rdflib.Graph | Document | Resource"
Data: TypeAlias = "_One | Iterable[_One]"


def graph_of(
    data: Data, *, base: str | None = None, on_sole_source: Callable[[Source], None] | None = None
) -> Graph:
    """The result may be a document's own graph, so do not add to it.

    If the data is just one file, `on_sole_source` sees it before it is parsed.
    """
    items = _items(data)
    paths = [item for item in items if isinstance(item, str | os.PathLike)]
    others = [item for item in items if not isinstance(item, str | os.PathLike)]
    graphs = _graphs_of_objects(others) if others else []
    if paths:
        graphs.insert(0, _read_files(paths, base, None if others else on_sole_source))
    return graphs[0] if len(graphs) == 1 else merged(graphs)


def merged(graphs: Iterable[Graph]) -> Graph:
    whole = Graph()
    for graph in graphs:
        whole.merge(graph)
    return whole


def read_into(graph: Graph, source: Source) -> None:
    if source.syntax is None:
        from ewig_ontology.conversion.premis_xml.reading import read_xml_into

        read_xml_into(graph, source)
    else:
        parse_into(graph, source, _served_contexts())


@cache
def _served_contexts() -> dict[str, str]:
    return {CONTEXT_ADDRESS: read_artefact("context.jsonld")}


def _items(data: object) -> list[object]:
    # These are iterable too, but each is one input, or one mistake.
    single = isinstance(data, str | bytes | io.IOBase | Mapping)
    single = single or is_rdflib(data) or hasattr(data, "_stored")
    items = [data] if single or not isinstance(data, Iterable) else list(data)
    for item in items:
        if isinstance(item, str) and "\n" in item and not os.path.lexists(item):
            raise InvalidValueError(
                f"expected a path, not the text {excerpt(repr(item))}. "
                "Write it to a file, or parse it into an rdflib Graph"
            )
    return items


def _read_files(
    paths: list[StrPath], base: str | None, on_sole_source: Callable[[Source], None] | None
) -> Graph:
    graph = Graph()
    files, graph.notes = find_files(paths)
    for file in files:
        source = open_source(file, base=base)
        if on_sole_source and len(files) == 1:
            on_sole_source(source)
        read_into(graph, source)
    return graph


def _graphs_of_objects(items: list[object]) -> list[Graph]:
    from ewig_ontology.objects.collecting import Collector
    from ewig_ontology.objects.document import Document
    from ewig_ontology.objects.resource import Resource

    documents = list(dict.fromkeys(item for item in items if isinstance(item, Document)))
    resources = [item for item in items if isinstance(item, Resource)]
    graphs = [_from_rdflib(item) for item in items if not isinstance(item, Document | Resource)]
    if len(documents) == 1 and not resources:
        graphs.append(documents[0]._graph())
    elif documents or resources:
        added = [resource for document in documents for resource in document._added]
        graphs.append(Collector([d._stored for d in documents], [*added, *resources]).graph)
    return graphs


def _from_rdflib(item: object) -> Graph:
    import rdflib

    from ewig_ontology.rdf.rdflib_bridge import from_rdflib

    if not isinstance(item, rdflib.Graph):
        raise InvalidValueError(
            "expected a path, an rdflib Graph, a Document or builder objects, "
            f"not {type(item).__name__}"
        )
    return from_rdflib(item)
