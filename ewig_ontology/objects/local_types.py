"""Lets a field for rdf:type show an archive's own term on a loaded object.

A field judges one term at a time, but only the graph tells a local term from any other type.
"""

from typing import Any, TypeVar

from ewig_ontology.errors import InvalidValueError
from ewig_ontology.objects import links
from ewig_ontology.objects.codecs import as_rdflib
from ewig_ontology.objects.fields import Field
from ewig_ontology.objects.resource import Resource
from ewig_ontology.rdf.display import show_term
from ewig_ontology.rdf.terms import RDF_TYPE

_Builder = TypeVar("_Builder", bound="type[Resource]")


def with_local_types(cls: _Builder) -> _Builder:
    fields = {n: f for n, f in cls._fields.items() if f.extension and f.row.selects_values()}
    for name, field in fields.items():
        setattr(cls, name, _Unread(field, vars(cls)[name]))

    def assign(resource: Resource, name: str, value: object) -> None:
        before = _local_types(resource, fields[name]) if name in fields else []
        Resource.__setattr__(resource, name, value)
        if before:  # a loaded local term counts as extra, so the field would leave it behind
            others = [term for term in resource.extra.get(RDF_TYPE, ()) if term not in before]
            resource.extra[RDF_TYPE] = others

    cls.__setattr__ = assign  # type: ignore[assignment,method-assign]
    return cls


class _Unread:
    def __init__(self, field: Field, usual: Any) -> None:
        self.field, self.usual = field, usual
        self.__doc__ = field.row.note

    def __get__(self, resource: Resource | None, owner: type) -> Any:
        local = _local_types(resource, self.field) if resource else []
        if not (resource and local):
            return self.usual.__get__(resource, owner)
        if len(local) > 1 and not self.field.many:
            raise InvalidValueError(
                f"{self.field.label} of {show_term(resource._node, {})} has {len(local)} local "
                "terms, where it takes one. Assign a new value, or read them from extra"
            )
        return links.store(resource, self.field, [*links.current(resource, self.field), *local])


def _local_types(resource: Resource, field: Field) -> list[Any]:
    """The linked ones. Where the term is lacking, a sole unlinked type must be it."""
    stored = resource._stored
    if stored is None:
        return []
    listed = stored.read(resource, field).values
    if listed and not field.many:
        return []
    types = [term for term in stored.graph.types(resource._node) if field.is_local(term)]
    linked = [term for term in types if stored.matcher.is_linked(term, field.row)]
    if not (listed or linked) and len(types) == 1:
        linked = types
    return list(map(as_rdflib, linked))
