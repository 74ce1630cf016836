"""Why each rule exists."""

from ewig_ontology.phrases import allowed_values, holders
from ewig_ontology.schema import Check, Row, Rule, Schema

_LINK = "Text in quotes is no link, even if it looks like an address, so no program follows it."
_NUMBER = "Programs add and compare the value, which they cannot do with words or units."
_BY_CODEC = {
    "text": "The value is shown to people as it stands, so a link or a typed value will not do.",
    "string": "The value is compared letter by letter, and is the same in every language.",
    "iri": _LINK,
    "resource": _LINK,
    "size": _NUMBER,
    "count": _NUMBER,
    "date": "Dates can be sorted and compared only if they exist and are in a standard form.",
}
_BY_REFINEMENT = {
    "unlinked": "Outside the archive that made it, a local term is understood only by its link.",
    "zone": "Without a zone, readers in two places take the same time for moments hours apart.",
    "long": "The model names this type. Triple stores rewrite it, so only --strict insists.",
}
_BY_CHECK: dict[Check, str] = {
    "forbidden": "The model gives it no meaning there.",
    "undescribed": "A mistyped IRI looks just like a link to something kept elsewhere.",
    "order": "One of two dates in this order must be wrong.",
    "cycle": "A program that follows these links would never come to an end.",
    "joined": "The value repeats facts that stand elsewhere, and the two must agree.",
}
_FORM = "A value in another form cannot be read or compared reliably."


def reason_for(schema: Schema, rule: Rule) -> str:
    return rule.why if _note_is_reason(schema, rule) else _reason_by_check(schema, rule)


def background_of(schema: Schema, rule: Rule) -> str:
    """What the row says of its property, unless that is the reason already."""
    return "" if _note_is_reason(schema, rule) else rule.why


def severity_of(rule: Rule) -> str:
    return f"{rule.severity} under --strict" if rule.strict else rule.severity


def _note_is_reason(schema: Schema, rule: Rule) -> bool:
    """A field's note says what it holds. A row that only adds a rule to the fields says why."""
    if rule.table is None:
        return True
    row = schema.row_of(rule)
    if row.name or rule.why in ("", schema.terms[row.property].definitions.get("en")):
        return False
    if rule.check in ("forbidden", "order", "cycle", "joined"):
        return True
    has_fields = any(other.name for other in schema.tables[rule.table].rows)
    return has_fields and (rule.check != "value" or bool(row.schemes))


def _reason_by_check(schema: Schema, rule: Rule) -> str:
    row = schema.row_of(rule)
    match rule.check:
        case "value":
            return _value_reason(schema, row)
        case "missing":
            return _missing_reason(schema, rule, row)
        case "repeated" if row.selects_values():
            return "These types exclude each other, so no reader can tell which one holds."
        case "repeated" if schema.takes_languages(row):
            return "Translations are fine, but with two in one language nobody knows which holds."
        case "repeated":
            return "RDF keeps values in no order, so no reader can tell which of several holds."
        case "refinement":
            return _BY_REFINEMENT.get(rule.refinement or "", _FORM)
    return _BY_CHECK.get(rule.check, _FORM)


def _value_reason(schema: Schema, row: Row) -> str:
    codecs = {schema.kinds[kind].codec for kind in row.kinds} - {"token"}
    allowed = allowed_values(schema, row)
    if row.tables and codecs <= {"resource"}:
        return f"Programs follow this link, and rely on finding the properties of {allowed}."
    if row.tables or len(codecs) + bool(row.schemes) > 1:
        return f"Programs are written to expect {allowed} here, and may drop anything else."
    if row.kinds:
        return _BY_CODEC.get(min(codecs, default=""), _FORM)
    return "Programs know a term by its exact IRI, so a label or a near spelling matches nothing."


def _missing_reason(schema: Schema, rule: Rule, row: Row) -> str:
    if rule.strict:
        return "The printed model requires it. Real data often lacks it, so only --strict asks."
    who = holders(schema, schema.tables[str(rule.table)], row)
    if rule.severity == "warning":
        return f"Readers look for it on {who}, though the rest can be read without it."
    return f"The model requires it of {who}, and years later nobody may be able to supply it."
