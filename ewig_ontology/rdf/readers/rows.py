"""Turns the parser's quads into a graph's rows."""

import re
from collections.abc import Iterable
from itertools import chain, islice
from weakref import WeakKeyDictionary

import pyoxigraph as ox

from ewig_ontology.errors import ReadError
from ewig_ontology.rdf.display import excerpt
from ewig_ontology.rdf.graph import Graph, bulk_allocation
from ewig_ontology.rdf.readers.turtle_text import NO_TRIPLE_TERMS
from ewig_ontology.rdf.terms import RDF_LANG_STRING, Literal, Node, Term


class _Shared:
    """What all files of one graph share, so that no file costs more than its own size."""

    def __init__(self) -> None:
        self.iris: dict[str, str] = {}
        self.next_label = 0
        self.rows_seen = 0

    def catch_up(self, graph: Graph) -> None:
        """Step past the labels in rows that came from elsewhere."""
        start = self.rows_seen
        names = map(graph.graph_names.get, range(start, len(graph)))
        for term in chain(graph.subject_column[start:], graph.object_column[start:], names):
            if isinstance(term, str) and (label := re.fullmatch(r"_:b([0-9]{1,99})", term)):
                self.next_label = max(self.next_label, int(label[1]) + 1)
        self.rows_seen = len(graph)


_SHARED: WeakKeyDictionary[Graph, _Shared] = WeakKeyDictionary()


def append_rows(graph: Graph, quads: Iterable[ox.Quad], with_names: bool) -> Iterable[str]:
    """Append all quads, or none if there is an error. Returns the IRIs new to the graph."""
    shared = _SHARED.setdefault(graph, _Shared())
    shared.catch_up(graph)
    first_row, known = len(graph), len(shared.iris)
    try:
        with bulk_allocation():
            shared.next_label += _append(graph, quads, with_names, shared)
    except BaseException:
        for row in range(first_row, len(graph)):
            graph.graph_names.pop(row, None)
        for column in (graph.subject_column, graph.predicate_column, graph.object_column):
            del column[first_row:]
        del _SHARED[graph]
        raise
    shared.rows_seen = len(graph)
    return islice(reversed(shared.iris), len(shared.iris) - known)


def _append(graph: Graph, quads: Iterable[ox.Quad], with_names: bool, shared: _Shared) -> int:
    """Returns the number of blank nodes. Runs once a triple, so every look-up is made local."""
    subjects, predicates, objects = (
        graph.subject_column,
        graph.predicate_column,
        graph.object_column,
    )
    intern = shared.iris.setdefault
    labels: dict[str, Node] = {}
    named_node, literal, default_graph = ox.NamedNode, ox.Literal, ox.DefaultGraph
    new_tuple = tuple.__new__

    def node(term: object) -> Node:
        if isinstance(term, ox.NamedNode):
            return intern(term.value, term.value)
        if not isinstance(term, ox.BlankNode):
            raise ReadError(f"{NO_TRIPLE_TERMS}: {excerpt(str(term))}")
        name = term.value
        return labels.get(name) or labels.setdefault(name, f"_:b{shared.next_label + len(labels)}")

    last_subject: object = None
    subject = ""
    value: Term
    for quad in quads:
        if (term := quad.subject) != last_subject:
            last_subject, subject = term, node(term)
        found = quad.object
        if type(found) is named_node:
            iri = found.value
            value = intern(iri, iri)
        elif type(found) is not literal:
            value = node(found)
        elif language := found.language:
            if found.direction:
                raise ReadError(f"RDF 1.2 text directions are not supported: {excerpt(str(found))}")
            value = Literal(found.value, RDF_LANG_STRING, intern(language, language))
        else:
            iri = found.datatype.value
            value = new_tuple(Literal, (found.value, intern(iri, iri), None))
        if with_names and type(name := quad.graph_name) is not default_graph:
            graph.graph_names[len(subjects)] = node(name)
        iri = quad.predicate.value
        subjects.append(subject)
        predicates.append(intern(iri, iri))
        objects.append(value)
    return len(labels)
