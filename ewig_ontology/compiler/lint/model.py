"""Checks on the model once it is read: what would compile, yet not import or never apply."""

from collections.abc import Iterator, Mapping

from ewig_ontology.compiler.sources import Sources, Subject, raise_together
from ewig_ontology.errors import BuildError
from ewig_ontology.objects import declarations
from ewig_ontology.rdf.terms import RDF_TYPE
from ewig_ontology.schema import Condition, Row, Schema, Scheme, Table

_FIXED_MODULES = ("builders", "iris", "namespaces", "schema")
_IMPORTED_NAMES = {*declarations.__all__, "SCHEMA", "ClassVar", "Concept", "OrderedConcept"}


def lint_model(sources: Sources, schema: Schema, rows: Mapping[tuple[str, int], Subject]) -> None:
    """`rows` has the source of each row, by table and position."""
    errors: list[BuildError] = []

    def report(subject: Subject, check: str, causes: Iterator[str]) -> None:
        errors.extend(subject.error(f"{cause} [{check}]") for cause in causes)

    for scheme in schema.schemes.values():
        report(sources.subject(scheme.iri), "python-name", _name_faults(schema, scheme))
    for subject in sources.of_type("p:Table"):
        table = schema.tables[subject.name]
        report(subject, "python-name", _name_faults(schema, table))
        report(subject, "table", _table_faults(schema, table))
        report(subject, "table", _builder_faults(schema, table))
    ruled = {(rule.table, rule.row) for rule in schema.rules.values()}
    for (id_, position), subject in rows.items():
        table = schema.tables[id_]
        faults = _row_faults(schema, table, table.rows[position], (id_, position) in ruled)
        report(subject, "row", faults)
    raise_together(errors)


def _name_faults(schema: Schema, item: Table | Scheme) -> Iterator[str]:
    if item.python is None:
        return
    if item.python in _IMPORTED_NAMES:
        yield f"the Python name {item.python} is one that generated code imports"
    if item.module.lower() in _FIXED_MODULES:
        yield f"the module {item.module} is one that the compiler writes itself"
    for scheme in schema.schemes.values():
        if scheme is item or scheme.module.lower() != item.module.lower():
            continue
        if isinstance(item, Table) or scheme.module != item.module:
            yield f"the module {item.module} would be the same file as that of <{scheme.iri}>"
            return
        if scheme.python == item.python:
            yield f"the Python name {item.python} is also that of <{scheme.iri}>"


def _table_faults(schema: Schema, table: Table) -> Iterator[str]:
    for iri in () if table.condition else (table.iri, *table.classes_when_named):
        if schema.terms[iri].kind == "property":
            yield f"{schema.curie(iri)} is a property, not a class"
    if table.condition is None:
        return
    if table.condition.absent:
        yield "a variant's p:when cannot have p:absent"
    yield from _condition_faults(schema, table, table.condition)
    for row in schema.rows_for(table):
        if row.name and row.property == table.condition.property != RDF_TYPE and not row.schemes:
            yield f"the field {row.name} tells variants apart, so it must take a scheme"
    for other in schema.tables.values():
        if other is table:
            break
        if (other.parent, other.condition) == (table.parent, table.condition):
            yield f"the variant {other.id} has the same p:when"


def _builder_faults(schema: Schema, table: Table) -> Iterator[str]:
    if table.parent and table.takes_fields_of:
        yield "a table cannot have both p:parent and p:takesFieldsOf"
    base_id = table.parent or table.takes_fields_of
    if table.python and base_id:
        base, order = schema.tables[base_id], list(schema.tables)
        if base.python is None:
            yield f"its builder extends that of {base.id}, which has no p:python"
        elif base.module == table.module and order.index(base.id) >= order.index(table.id):
            yield f"its builder extends that of {base.id}, which must stand before it"


def _row_faults(schema: Schema, table: Table, row: Row, has_rules: bool) -> Iterator[str]:
    for iri in row.properties():
        if schema.terms[iri].kind in ("class", "scheme"):
            yield f"{schema.curie(iri)} is a {schema.terms[iri].kind}, not a property"
    if not (row.name or has_rules):
        yield f"the row for {schema.curie(row.property)} gives neither a field nor a rule"
    if row.name in _IMPORTED_NAMES:
        yield f"the field {row.name} would hide a name that generated code imports"
    buildable = row.kinds or row.schemes or any(schema.tables[id_].python for id_ in row.tables)
    if row.name and row.described and not buildable:
        yield f"the field {row.name} needs a described value, but none of its tables has a builder"
    if row.described and not row.tables:
        yield "p:described needs a table in p:value"
    if () in row.joins:
        yield "p:joins has an empty path"
    for condition in (condition for case in row.when for condition in case):
        yield from _condition_faults(schema, table, condition)


def _condition_faults(schema: Schema, table: Table, condition: Condition) -> Iterator[str]:
    """A condition on a value that the table refuses would hold for no valid node."""
    for row in schema.rows_for(table):
        closed = row.schemes and not (row.kinds or row.tables or row.selects_values())
        if row.name and closed and row.property == condition.property:
            for iri in sorted(set(condition.values) - set(schema.accepted_terms(row))):
                yield f"{schema.curie(row.property)} can never be {schema.curie(iri)}"
