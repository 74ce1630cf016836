"""States each rule, and each test of what a node is, in SHACL Core.

Types are tested along a path, never with sh:class: nested, that is quadratic in the fast engine.
"""

from collections.abc import Iterable, Mapping

from ewig_ontology._artefacts import SHAPES
from ewig_ontology.compiler.kinds import KindSource
from ewig_ontology.compiler.shape_text import Shape, Value
from ewig_ontology.compiler.sources import expand
from ewig_ontology.rdf.terms import RDF_LANG_STRING, RDF_TYPE, RDFS_SUBCLASS_OF, Literal
from ewig_ontology.schema import Condition, Row, Rule, Schema, Table

_SUPERCLASSES: Shape = [("sh:zeroOrMorePath", RDFS_SUBCLASS_OF)]
_TYPE_PATH: Value = (RDF_TYPE, _SUPERCLASSES)
_TYPED: Shape = [("sh:path", RDF_TYPE), ("sh:minCount", 1)]


def is_property_shape(shape: Shape) -> bool:
    return shape[0][0] == "sh:path"


def any_of(shapes: Iterable[Shape]) -> Shape:
    options = tuple(map(_as_reference, shapes))
    return _as_node_shape(options[0]) if len(options) == 1 else [("sh:or", options)]


def all_of(shapes: Iterable[Shape]) -> Shape:
    parts = tuple(map(_as_reference, shapes))
    return _as_node_shape(parts[0]) if len(parts) == 1 else [("sh:and", parts)]


def negated(shape: Shape) -> Shape:
    return [("sh:not", _as_reference(shape))]


def has_type(classes: tuple[str, ...]) -> Shape:
    return _has_value(_TYPE_PATH, classes)


def _as_reference(shape: Shape) -> Value:
    return shape[0][1] if len(shape) == 1 and shape[0][0] == "sh:node" else shape


def _as_node_shape(shape: Value) -> Shape:
    if not isinstance(shape, list):
        return [("sh:node", shape)]
    return [("sh:property", shape)] if is_property_shape(shape) else shape


def _has_value(path: Value, values: tuple[str, ...]) -> Shape:
    if not values:
        return [("sh:path", path), ("sh:minCount", 1)]
    if len(values) == 1:
        return [("sh:path", path), ("sh:hasValue", values[0])]
    return _count(path, [("sh:in", values)], "Min")


def _count(path: Value, counted: Shape, limit: str) -> Shape:
    """At least ("Min") or at most ("Max") one value on the path fits the shape."""
    return [
        ("sh:path", path),
        ("sh:qualifiedValueShape", _as_reference(counted)),
        (f"sh:qualified{limit}Count", 1),
    ]


def _either(paths: tuple[Value, ...]) -> Value:
    return paths[0] if len(paths) == 1 else [("sh:alternativePath", paths)]


class Constraints:
    """Builds constraints, and collects the shared shapes that they refer to."""

    def __init__(self, schema: Schema, kinds: Mapping[str, KindSource]) -> None:
        self.schema = schema
        self.kinds = kinds
        self.shared: dict[str, Shape] = {}

    def of(self, rule: Rule) -> Shape | None:
        """The rule's constraint on a focus node, or None if SHACL Core cannot state it."""
        row = self.schema.row_of(rule)
        if rule.check == "missing":
            return self._at_least_one(row)
        if rule.check == "repeated":
            return self._at_most_one(row)
        if rule.check == "forbidden" and row.selects_values():
            return negated(has_type(self.schema.listed_terms(row)))
        if rule.check == "forbidden":
            return [("sh:path", _either(row.properties())), ("sh:maxCount", 0)]
        on_values = self.on_values(rule)
        return on_values and [("sh:path", _either(row.properties())), *on_values]

    def on_values(self, rule: Rule) -> Shape | None:
        """The constraint on each value, for rules that judge values one by one."""
        row = self.schema.row_of(rule)
        if rule.check == "value":
            undescribed = [self._undescribed()] if row.tables and not row.described else []
            return any_of([*self._fitting(row), *undescribed])
        if rule.check == "undescribed":
            return any_of(
                [_TYPED, *self._fitting(row._replace(tables=())), negated(self._undescribed())]
            )
        if rule.check == "pattern" and row.pattern:
            # Python's $ lets a final line feed through, and Rust's does not.
            one_line = negated([("sh:pattern", Literal("\\n$"))]) if row.pattern[-1] == "$" else []
            return [("sh:pattern", Literal(row.pattern)), *one_line]
        for kind in row.kinds:
            for refinement in self.kinds[kind].refinements:
                if refinement.id == rule.refinement:
                    return any_of([refinement.shape, negated(self._kind(kind))])
        return None

    def guard(self, row: Row) -> Shape | None:
        """What must hold of a node for the row to apply to it."""
        variants = [self._variant(self.schema.tables[id_]) for id_ in row.only]
        cases = [all_of(map(self._condition, conditions)) for conditions in row.when]
        parts = [any_of(options) for options in (variants, cases) if options]
        return all_of(parts) if parts else None

    def named(self, table: Table) -> Shape:
        """Some checked node links to this one as one of the table."""
        links = (
            _count([("sh:inversePath", link)], self._member(self.schema.tables[id_]), "Min")
            for id_, link in table.named_by
        )
        return self._share(f"named-as.{table.id}", any_of(links))

    def _member(self, table: Table) -> Shape:
        if not table.classes_when_named:
            return self._typed_as(table)
        implied = all_of([has_type(table.classes_when_named), self.named(table)])
        return any_of([has_type(table.classes), implied])

    def _at_least_one(self, row: Row) -> Shape:
        if row.selects_values():
            return has_type(self.schema.listed_terms(row))
        stated = _has_value(_either(row.properties()), ())
        if not row.counts_inverse:
            return stated
        inverse, fitting = self._inverse_path(row), self._fitting(row)
        listed = _count(inverse, any_of(fitting), "Min") if fitting else _has_value(inverse, ())
        return any_of([stated, listed])

    def _at_most_one(self, row: Row) -> Shape:
        path = _either(row.properties())
        if row.selects_values():
            return _count(_TYPE_PATH, [("sh:in", self.schema.listed_terms(row))], "Max")
        if row.counts_inverse:
            both = _either((*row.properties(), self._inverse_path(row)))
            return _count(both, any_of([*self._fitting(row), negated(_TYPED)]), "Max")
        single: Shape = [("sh:path", path), ("sh:maxCount", 1)]
        if not self.schema.takes_languages(row):
            return single
        untagged = negated([("sh:datatype", RDF_LANG_STRING)])
        per_language = [*_count(path, untagged, "Max"), ("sh:uniqueLang", True)]
        if len(row.kinds) == 1 and not (row.tables or row.schemes):
            return per_language
        return any_of([single, [*per_language, ("sh:nodeKind", expand("sh:Literal"))]])

    def _inverse_path(self, row: Row) -> Value:
        return [("sh:inversePath", self.schema.terms[row.property].inverse or "")]

    def _fitting(self, row: Row) -> list[Shape]:
        terms = self.schema.listed_terms(row)
        listed: list[Shape] = [[("sh:in", terms)]] if terms else []
        tables = [self._typed_as(self.schema.tables[id_]) for id_ in row.tables]
        return [*tables, *map(self._kind, row.kinds), *listed]

    def _typed_as(self, table: Table) -> Shape:
        parts = [has_type(table.classes + table.classes_when_named)]
        if table.condition:
            parts.append(self._variant(table))
        return self._share(f"is.{table.id}", all_of(parts))

    def _variant(self, table: Table) -> Shape:
        conditions = [t.condition for t in self.schema.lineage(table) if t.condition]
        return all_of(map(self._condition, conditions)) if conditions else has_type(table.classes)

    def _condition(self, condition: Condition) -> Shape:
        path = _TYPE_PATH if condition.property == RDF_TYPE else condition.property
        shape = _has_value(path, condition.values)
        return negated(shape) if condition.absent else shape

    def _kind(self, id_: str) -> Shape:
        return self._share(f"value.{id_}", self.kinds[id_].shape)

    def _undescribed(self) -> Shape:
        # A closed shape that lists no property fits a node about which nothing is said.
        shape: Shape = [("sh:nodeKind", expand("sh:IRI")), ("sh:closed", True)]
        return self._share("is.undescribed", shape)

    def _share(self, name: str, shape: Shape) -> Shape:
        self.shared[name] = [("a", expand("sh:NodeShape")), *shape]
        return [("sh:node", SHAPES + name)]
