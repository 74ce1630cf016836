"""A loaded graph, the objects that read from it, and their edits.

The graph itself never changes. What a user does not touch is written back exactly as it was.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from ewig_ontology.errors import InvalidValueError
from ewig_ontology.objects import links
from ewig_ontology.objects.base import BUILDERS, ResourceBase
from ewig_ontology.objects.codecs import Translations, as_rdflib
from ewig_ontology.objects.fields import Field
from ewig_ontology.objects.matching import Matcher
from ewig_ontology.objects.resource import Resource
from ewig_ontology.objects.statements import Statement
from ewig_ontology.phrases import listing
from ewig_ontology.rdf.display import show_term
from ewig_ontology.rdf.graph import Graph
from ewig_ontology.rdf.terms import RDF_TYPE, Literal, Node, Term, is_blank
from ewig_ontology.schema import Schema


class Reading(NamedTuple):
    values: list[Any]
    unfit: list[Term]


class Edit(NamedTuple):
    dropped_rows: set[int]
    added: list[Statement]


class StoredGraph:
    def __init__(self, schema: Schema, graph: Graph) -> None:
        self.schema = schema
        self.graph = graph
        self.matcher = Matcher(schema, graph)
        self.views: dict[tuple[Node, type], ResourceBase] = {}
        self.changes: dict[ResourceBase, dict[str, bool]] = {}
        """The changed fields of each object, and whether each was replaced as a whole."""
        self.removed: set[Term] = set()

    def class_of(self, node: Node, among: tuple[type, ...]) -> type[ResourceBase] | None:
        """The most specific builder for the node's types that is one of the classes asked for."""
        fitting = [BUILDERS[t.id] for t in self.matcher.tables_of(node) if t.id in BUILDERS]
        best = next((cls for cls in fitting if issubclass(cls, among)), None)
        for cls in fitting:
            if best and issubclass(cls, best):
                best = cls
        return best

    def view(self, node: Node, cls: type[ResourceBase] | None = None) -> ResourceBase:
        cls = cls or self.class_of(node, (ResourceBase,)) or Resource
        if (node, cls) not in self.views:
            resource = self.views[node, cls] = object.__new__(cls)
            resource.__dict__.update(_node=node, _stored=self)
        return self.views[node, cls]

    def read(self, resource: ResourceBase, field: Field) -> Reading:
        terms = self._stated(resource, field)
        if field.inverse and (field.many or field.row.counts_inverse or not terms):
            holders = self.graph.subjects(field.inverse, resource._node)
            implied = [n for n in holders if n not in self.removed and self._fits(field, n)]
            # Being listed by several says nothing about which one the resource would name.
            if field.many or field.row.counts_inverse or len(implied) == 1:
                terms = list(dict.fromkeys([*terms, *implied]))
        decoded = [self._decode(field, term) for term in terms]
        values = [value for value in decoded if value is not None]
        unfit = [term for term, value in zip(terms, decoded, strict=True) if value is None]
        return Reading(
            list(dict.fromkeys(values)) if field.many else _join_languages(values), unfit
        )

    def read_exactly(self, resource: ResourceBase, field: Field) -> list[Any]:
        """Raises where an answer would hide part of the data."""
        values, unfit = self.read(resource, field)
        if unfit:
            found = listing((show_term(t, self.schema.prefixes()) for t in unfit[:3]), "and")
            fault = f"holds {found}, where it takes {field.expected()}"
        elif len(values) > 1 and not field.many:
            fault = f"has {len(values)} values, where it takes one"
        else:
            return values
        raise InvalidValueError(
            f"{field.label} of {show_term(resource._node, {})} {fault}. "
            "Assign a new value, or run ewig validate on the file"
        )

    def read_extra(self, resource: ResourceBase) -> dict[str, tuple[Term | ResourceBase, ...]]:
        extra: dict[str, list[Term | ResourceBase]] = {}
        for predicate, term in self.graph.description(resource._node):
            if self._is_extra(resource, predicate, term) and term not in self.removed:
                value = self.view(term) if isinstance(term, str) and is_blank(term) else term
                extra.setdefault(predicate, []).append(value)
        return {predicate: tuple(values) for predicate, values in extra.items()}

    def note_change(
        self, resource: ResourceBase, name: str | None = None, *, replace: bool = False
    ) -> None:
        changed = self.changes.setdefault(resource, {})
        if name:
            changed[name] = replace or changed.get(name, False)

    def edit_of(self, resource: ResourceBase) -> Edit:
        """The rows to leave out and the statements to add, for one changed object."""
        edit = Edit(set(), [])
        for name, replace in self.changes[resource].items():
            self._edit_field(edit, resource, resource._fields[name], replace=replace)
        for predicate, terms in (resource._extra or {}).items():
            owned = [
                row
                for row in self._rows(resource, [predicate])
                if self._is_extra(resource, predicate, self.graph.object_column[row])
            ]
            self._compare(edit, owned, predicate, terms, lambda term: [term])
        return edit

    def _edit_field(
        self, edit: Edit, resource: ResourceBase, field: Field, *, replace: bool
    ) -> None:
        values = links.current(resource, field)
        owned_terms = {
            term
            for term in self._stated(resource, field)
            if replace or self._decode(field, term) is not None
        }
        rows = self._rows(resource, field.row.properties())
        owned = [row for row in rows if self.graph.object_column[row] in owned_terms]

        def spellings(term: Term) -> Iterable[Term | ResourceBase]:
            """A literal whose value is still wanted keeps the spelling that it had."""
            value = field.decode(term) if isinstance(term, Literal) else None
            return [term] if value is None else _encoded(field, value, term)

        wanted = [term for value in values for term in _encoded(field, value, None)]
        self._compare(edit, owned, field.row.property, wanted, spellings)
        if values and field.name in resource._borrowed_fields:
            edit.added.extend(resource._borrowed_types)

    def _compare(
        self,
        edit: Edit,
        rows: list[int],
        predicate: str,
        wanted: Iterable[Term | ResourceBase],
        spellings: Callable[[Term], Iterable[Term | ResourceBase]],
    ) -> None:
        own = dict.fromkeys(
            term._node if isinstance(term, ResourceBase) and term._stored is self else term
            for term in wanted
        )
        present = set()
        for row in rows:
            same = {t for t in spellings(self.graph.object_column[row]) if t in own}
            present |= same
            if not same:
                edit.dropped_rows.add(row)
        edit.added.extend((predicate, term) for term in own if term not in present)

    def _rows(self, resource: ResourceBase, predicates: Iterable[str]) -> list[int]:
        wanted, column = set(predicates), self.graph.predicate_column
        return [row for row in self.graph.rows_about(resource._node) if column[row] in wanted]

    def _stated(self, resource: ResourceBase, field: Field) -> list[Term]:
        terms = dict.fromkeys(
            term
            for predicate in field.row.properties()
            for term in self.graph.objects(resource._node, predicate)
            if term not in self.removed
        )
        return self._own_types(field, list(terms)) if field.row.selects_values() else list(terms)

    def _own_types(self, field: Field, types: list[Term]) -> list[Term]:
        """The listed ones, and an archive's own. Failing those, a sole unlinked type must be it."""
        listed = [term for term in types if field.decode(term) is not None]
        if listed and not field.many:
            return listed
        local = list(filter(field.is_local, types))
        linked = [term for term in local if self.matcher.is_linked(term, field.row)]
        return listed + linked or (local if len(local) == 1 else [])

    def _is_extra(self, resource: ResourceBase, predicate: str, term: Term) -> bool:
        if (predicate, term) in (*resource._fixed, *resource._borrowed_types):
            return False
        return not any(
            predicate in field.row.properties()
            and (predicate != RDF_TYPE or term in self._stated(resource, field))
            for field in resource._fields.values()
        )

    def _fits(self, field: Field, node: Node) -> bool:
        if field.links_to_anything:
            return True
        return any(table.id in field.row.tables for table in self.matcher.tables_of(node))

    def _decode(self, field: Field, term: Term) -> Any:
        if isinstance(term, str) and field.classes:
            if cls := self.class_of(term, field.classes):
                return self.view(term, cls)
            if field.links_to_anything and (is_blank(term) or self.graph.describes(term)):
                return self.view(term)
        if field.row.selects_values() and field.is_local(term):
            return as_rdflib(term)
        return field.decode(term)


def _encoded(field: Field, value: object, written: Term | None) -> Iterable[Term | ResourceBase]:
    """A loaded value, such as a number beyond xsd:long, may be one that cannot be written anew."""
    try:
        return field.encode(value)
    except ValueError:
        if written is None:
            raise
        return [written]


def _join_languages(values: list[Any]) -> list[Any]:
    """Variants of one text become one value, unless a language comes twice."""
    if len(values) < 2 or not all(
        type(value) is str or isinstance(value, Mapping) for value in values
    ):
        return values
    texts = [{"": value} if isinstance(value, str) else value for value in values]
    joined = Translations(pair for text in texts for pair in text.items())
    return [joined] if len(joined) == len(values) else values
