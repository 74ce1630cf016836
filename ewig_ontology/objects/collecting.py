"""Gathers objects, and all that they link to, into one graph."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable
from functools import cached_property

from ewig_ontology.errors import InvalidValueError
from ewig_ontology.objects.base import ResourceBase
from ewig_ontology.objects.links import unnamed_holders
from ewig_ontology.objects.statements import Statement, statements_of
from ewig_ontology.objects.stored import StoredGraph
from ewig_ontology.rdf.graph import Graph, bulk_allocation
from ewig_ontology.rdf.terms import Node, Term, is_blank


class Collector:
    """Takes `whole` graphs entirely, and of any other loaded graph what is linked to."""

    def __init__(self, whole: Iterable[StoredGraph], resources: Iterable[ResourceBase]) -> None:
        self.graph = Graph()
        self.built: dict[Node, ResourceBase] = {}
        self._parts: dict[StoredGraph, _Part] = {}
        for stored in whole:
            self._part(stored)
        self._whole = set(self._parts)
        self._seen: dict[tuple[StoredGraph, Node], None] = {}
        self._pending: deque[ResourceBase | tuple[_Part, Node]] = deque()
        with bulk_allocation():
            for part in list(self._parts.values()):
                self._take_whole(part)
            for resource in resources:
                self._name(resource)
            while self._pending:
                item = self._pending.popleft()
                if isinstance(item, tuple):
                    self._take_node(*item)
                else:
                    self._add(item._node, statements_of(item))
                    if item._listed_by:
                        self._name_holders(item)

    def took(self, stored: StoredGraph, node: Node) -> bool:
        """Something led to the node, which did not come with a whole graph."""
        return (stored, node) in self._seen

    @cached_property
    def others(self) -> dict[Node, ResourceBase]:
        """The objects that the whole graphs do not describe, built or loaded, by their new node."""
        return self.built | {
            self._parts[stored].label(node): stored.view(node)
            for stored, node in self._seen
            if stored not in self._whole and stored.graph.describes(node)
            if is_blank(node) or not any(whole.describes(node) for whole in self._whole)
        }

    def _part(self, stored: StoredGraph) -> _Part:
        """The first graph's blank nodes keep their labels. The others get ones that it lacks."""
        if stored not in self._parts:
            prefix = "_:"
            if first := next(iter(self._parts), None):
                prefix = f"_:g{len(self._parts)}_"
                while any(node.startswith(prefix) for node in first.blank_nodes):
                    prefix += "_"
            self._parts[stored] = _Part(stored, prefix)
        return self._parts[stored]

    def _name(self, resource: ResourceBase) -> Node:
        """The resource's node in the new graph. Naming it puts it in line to be written."""
        node, stored = resource._node, resource._stored
        if stored:
            return self._name_loaded(self._part(stored), node)
        known = self.built.get(node)
        if known is None:
            self.built[node] = resource
            self._pending.append(resource)
        elif known is not resource:
            raise InvalidValueError(f"{known!r} and {resource!r} are two objects with one IRI")
        return node

    def _name_holders(self, resource: ResourceBase) -> None:
        for holder in unnamed_holders(resource):
            self._name(holder)

    def _name_loaded(self, part: _Part, node: Node) -> Node:
        stored = part.stored
        if (stored not in self._whole or node in stored.removed) and not self.took(stored, node):
            self._seen[stored, node] = None
            self._pending.append((part, node))
        return part.label(node)

    def _add(self, node: Node, statements: list[Statement]) -> None:
        graph = self.graph
        graph.subject_column += [node] * len(statements)
        for predicate, term in statements:
            graph.predicate_column.append(predicate)
            graph.object_column.append(self._name(term) if isinstance(term, ResourceBase) else term)

    def _take_whole(self, part: _Part) -> None:
        subjects, removed = part.stored.graph.subject_column, part.stored.removed
        self._copy_rows(part, (row for row, node in enumerate(subjects) if node not in removed))
        for node in part.added:
            if node not in removed:
                self._add_edits(part, node)
        self.graph.notes += part.stored.graph.notes
        self.graph.unread += part.stored.graph.unread

    def _take_node(self, part: _Part, node: Node) -> None:
        source, terms = part.stored.graph, part.stored.schema.terms
        self._copy_rows(part, source.rows_about(node))
        self._add_edits(part, node)
        # A member may name its holder without being listed by it, and the other way round.
        for predicate in source.rows_by_predicate():
            if predicate in terms and terms[predicate].inverse:
                for other in source.subjects(predicate, node):
                    if part.states(other, predicate, node):
                        self._name_loaded(part, other)

    def _copy_rows(self, part: _Part, rows: Iterable[int]) -> None:
        source = part.stored.graph
        for row in filter(part.keeps, rows):
            subject, predicate, value = source.triple(row)
            if row in source.graph_names:
                self.graph.graph_names[len(self.graph)] = part.label(source.graph_names[row])
            self.graph.add(part.label(subject), predicate, self._loaded_term(part, value))
        self.graph.prefixes = source.prefixes | self.graph.prefixes

    def _add_edits(self, part: _Part, node: Node) -> None:
        source, first_row = part.stored.graph, len(self.graph)
        # A link to a removed object brings it back, but one to its IRI does not.
        statements = [
            (predicate, self._loaded_term(part, term))
            if isinstance(term, str) and term not in part.stored.removed
            else (predicate, term)
            for predicate, term in part.added.get(node, ())
        ]
        self._add(part.label(node), statements)
        for resource in part.changed.get(node, ()):
            self._name_holders(resource)
        if statements and source.graph_names and (rows := source.rows_about(node)):
            # A value goes to the named graph of the one it replaces, else of its subject.
            homes = {source.predicate_column[row]: row for row in reversed(rows)}
            for row, (predicate, _) in enumerate(statements, first_row):
                if name := source.graph_names.get(homes.get(predicate, rows[0])):
                    self.graph.graph_names[row] = part.label(name)

    def _loaded_term(self, part: _Part, term: Term) -> Term:
        return self._name_loaded(part, term) if isinstance(term, str) else term


class _Part:
    """A loaded graph with its edits worked out."""

    def __init__(self, stored: StoredGraph, blank_prefix: str) -> None:
        self.stored = stored
        self.blank_prefix = blank_prefix
        self.dropped: set[int] = set()
        self.added: dict[Node, list[Statement]] = {}
        self.changed: dict[Node, list[ResourceBase]] = {}
        for resource in list(stored.changes):
            self.changed.setdefault(resource._node, []).append(resource)
            edit = stored.edit_of(resource)
            self.dropped |= edit.dropped_rows
            self.added.setdefault(resource._node, []).extend(edit.added)
        self._dropped_triples = set(map(stored.graph.triple, self.dropped))

    def label(self, node: Node) -> Node:
        return self.blank_prefix + node[2:] if is_blank(node) else node

    def keeps(self, row: int) -> bool:
        graph, cut = self.stored.graph, self.stored.cut
        if cut and (graph.subject_column[row], graph.object_column[row]) in cut:
            return False
        return row not in self.dropped

    def states(self, subject: Node, predicate: str, value: Node) -> bool:
        gone = (subject, predicate, value) in self._dropped_triples
        return not gone and self.stored.still_links(subject, value)
