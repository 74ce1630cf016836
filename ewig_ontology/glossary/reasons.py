"""Why each rule exists."""

from ewig_ontology.schema import Check, Rule

# A row's note says what the property is for. These say why a check of that kind is made.
_PURPOSES: dict[Check, str] = {
    "value": "Programs can act only on values of the kind that they expect.",
    "missing": "Whoever reads the record later relies on finding it.",
    "repeated": "With several values, no reader can tell which one holds.",
    "undescribed": "A mistyped IRI looks just like a link to something kept elsewhere.",
    "pattern": "A value in another form cannot be read or compared reliably.",
    "refinement": "The narrower form leaves no doubt about what the value means.",
}


def reason_for(rule: Rule) -> str:
    purpose = _PURPOSES.get(rule.check, "" if rule.why else "The model demands it.")
    return f"{rule.why} {purpose}".strip()


def severity_of(rule: Rule) -> str:
    return f"{rule.severity} under --strict" if rule.strict else rule.severity
