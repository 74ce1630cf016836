"""Parses a source into a graph."""

from collections.abc import Mapping

import pyoxigraph as ox

from ewig_ontology.errors import ReadError
from ewig_ontology.rdf.graph import Graph, Origin
from ewig_ontology.rdf.sources import Source
from ewig_ontology.rdf.terms import Literal


def parse_into(graph: Graph, source: Source, contexts: Mapping[str, str] | None = None) -> None:
    first_row, labels = len(graph), {}

    def term(value):
        if isinstance(value, ox.Literal):
            return Literal(value.value, value.datatype.value, value.language)
        if isinstance(value, ox.BlankNode):
            return labels.setdefault(value, f"_:b{first_row * 2 + len(labels)}")
        return value.value

    parser = ox.parse(source.data, ox.RdfFormat.TURTLE, base_iri=source.base)
    try:
        graph.extend((term(q.subject), q.predicate.value, term(q.object)) for q in parser)
    except SyntaxError as error:
        raise ReadError(error.msg, source.name, error.lineno) from None
    graph.prefixes = parser.prefixes | graph.prefixes
    rows = len(graph) - first_row
    graph.origins.append(Origin(first_row, rows, source.name, lambda _: None, lambda _: None))
