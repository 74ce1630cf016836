"""Loaded RDF as builder objects."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, TypeVar, cast

from ewig_ontology.errors import InvalidValueError, NotFoundError
from ewig_ontology.objects import links
from ewig_ontology.objects.base import BUILDERS, ResourceBase, Revision
from ewig_ontology.objects.codecs import is_rdflib
from ewig_ontology.objects.collecting import Collector
from ewig_ontology.objects.resource import Resource
from ewig_ontology.objects.stored import StoredGraph
from ewig_ontology.rdf.display import show_term
from ewig_ontology.rdf.graph import Graph
from ewig_ontology.rdf.terms import Node, is_blank

_Kind = TypeVar("_Kind", bound=Resource)


class Document:
    """What `load` returns. Change its objects, then `dump` it: all else stays as it was read."""

    def __init__(self, stored: StoredGraph) -> None:
        self._stored = stored
        self._added: dict[ResourceBase, None] = {}
        self._collected: tuple[int, Collector] | None = None

    @property
    def notes(self) -> tuple[str, ...]:
        """What reading had to assume or could not carry over, such as a guessed encoding."""
        return tuple(self._stored.graph.notes)

    def all(self, kind: type[_Kind]) -> list[_Kind]:
        """Every resource of that builder class."""
        if not (isinstance(kind, type) and issubclass(kind, Resource)):
            raise InvalidValueError(f"all() takes a builder class, not {kind!r}")
        stored = self._stored
        if kind._table is None:
            nodes = dict.fromkeys(stored.graph.subject_column)
        else:
            tables = [
                cls._table for cls in BUILDERS.values() if issubclass(cls, kind) and cls._table
            ]
            nodes = dict.fromkeys(
                node for table in tables for node in stored.matcher.members(table)
            )
        loaded = [
            stored.view(node, stored.class_of(node, (kind,)))
            for node in nodes
            if node not in stored.removed
        ]
        new = [resource for resource in self._attached().values() if isinstance(resource, kind)]
        return cast("list[_Kind]", loaded + new)

    def get(self, iri: str, kind: type[_Kind]) -> _Kind:
        """The resource with that IRI, typed. Raises NotFoundError if it is not of that class."""
        resource = self[iri]
        if resource._stored and (cls := resource._stored.class_of(resource._node, (kind,))):
            resource = resource._stored.view(resource._node, cls)
        if not isinstance(resource, kind):
            raise NotFoundError(f"{resource!r} is no {kind.__name__}")
        return resource

    def __getitem__(self, iri: str) -> Any:
        node = _node_of(iri)
        if self._describes(node):
            return self._stored.view(node)
        if node in self._attached():
            return self._attached()[node]
        raise NotFoundError(f"the document does not describe {show_term(node, {})}")

    def __contains__(self, iri: str | Resource) -> bool:
        node = _node_of(iri)
        return self._describes(node) or node in self._attached()

    def __iter__(self) -> Iterator[Resource]:
        return iter(self.all(Resource))

    def __len__(self) -> int:
        return len(self.all(Resource))

    def __repr__(self) -> str:
        return f"<Document of {len(self._stored.graph):,} loaded triples>"

    def add(self, *resources: Resource) -> None:
        """Add objects, with all that they link to. Linking a loaded object to one adds it too."""
        for resource in resources:
            if not isinstance(resource, Resource):
                raise InvalidValueError(f"add() takes builder objects, not {resource!r}")
            if resource._stored is None and self._describes(resource._node):
                raise InvalidValueError(f"the document already describes the IRI of {resource!r}")
        self._added |= dict.fromkeys(resources)
        self._stored.removed -= {r._node for r in resources if r._stored is self._stored}
        Revision.number += 1

    def remove(self, *resources: Resource) -> None:
        """Remove resources and every link to them. Their members stay, unless named too."""
        stored = self._stored
        for resource in resources:
            if resource not in self:
                raise NotFoundError(f"the document does not hold {resource!r}")
        nodes = {resource._node for resource in resources}
        for holder in [*stored.views.values(), *self._attached().values()]:
            if holder._node not in nodes:
                _unlink(holder, nodes)
        stored.removed |= nodes
        stored.removed |= self._blank_parts_of(nodes)
        self._added = {r: None for r in self._added if r._node not in nodes}
        Revision.number += 1

    def _blank_parts_of(self, nodes: set[Node]) -> set[Node]:
        """Blank nodes that nothing else leads to, and that would be left as litter."""
        graph = self._stored.graph
        gone, pending = set(nodes), list(nodes)
        while pending:
            for _, value in graph.description(pending.pop()):
                if isinstance(value, str) and is_blank(value) and value not in gone:
                    holders = (
                        n for p in graph.rows_by_predicate() for n in graph.subjects(p, value)
                    )
                    if all(node in gone or node in self._stored.removed for node in holders):
                        gone.add(value)
                        pending.append(value)
        return gone

    def _describes(self, node: Node) -> bool:
        return node not in self._stored.removed and self._stored.graph.describes(node)

    def _is_edited(self) -> bool:
        return bool(self._stored.changes or self._stored.removed or self._added)

    def _collect(self) -> Collector:
        if self._collected is None or self._collected[0] != Revision.number:
            self._collected = Revision.number, Collector([self._stored], self._added)
        return self._collected[1]

    def _attached(self) -> dict[Node, ResourceBase]:
        return self._collect().built if self._is_edited() else {}

    def _graph(self) -> Graph:
        """The graph as it stands now: the same object until something changes."""
        return self._collect().graph if self._is_edited() else self._stored.graph


def _node_of(iri: object) -> Node:
    if isinstance(iri, ResourceBase):
        return iri._node
    return f"_:{iri}" if is_rdflib(iri, "BNode") else str(iri)


def _unlink(holder: ResourceBase, nodes: set[Node]) -> None:
    def is_gone(value: object) -> bool:
        return isinstance(value, ResourceBase) and value._node in nodes

    if holder._listed_by:
        holder._listed_by = {h: name for h, name in holder._listed_by.items() if not is_gone(h)}
    for name in holder._fields.keys() & holder.__dict__.keys():
        field = holder._fields[name]
        for value in filter(is_gone, list(links.current(holder, field))):
            links.exclude(holder, field, value)
    for predicate, terms in (holder._extra or {}).items():
        if holder._extra:
            holder._extra[predicate] = tuple(term for term in terms if not is_gone(term))
