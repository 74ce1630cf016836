"""Writes PREMIS 3 as its ontology has it, where validation also accepts looser forms."""

import re

from ewig_ontology.conversion.dates import date_time, parse_moment
from ewig_ontology.conversion.rewriting import Rewrite
from ewig_ontology.conversion.terms import base_classes
from ewig_ontology.generated.iris import PREMIS3, PROV, XSD
from ewig_ontology.objects.dates import format_date
from ewig_ontology.rdf.graph import Graph
from ewig_ontology.rdf.terms import RDF_TYPE, Literal, Term, Triple

_RANGES = {
    PREMIS3.size: XSD.nonNegativeInteger,
    PREMIS3.compositionLevel: XSD.nonNegativeInteger,
    PREMIS3.determinationDate: XSD.date,
    PROV.startedAtTime: XSD.dateTime,
    PROV.endedAtTime: XSD.dateTime,
    PROV.generatedAtTime: XSD.dateTime,
}


def untidy(graph: Graph) -> dict[Triple, list[Term]]:
    """The statements to change, each with the values that take its place."""
    changes: dict[Triple, list[Term]] = {}
    for predicate in _RANGES:
        for triple in map(graph.triple, graph.rows_with(predicate)):
            if value := _in_range(predicate, triple[2]):
                changes[triple] = [value]
    for cls, nodes in graph.subjects_by_object(RDF_TYPE).items():
        for base in base_classes(cls):
            for node in nodes:
                if base not in graph.types(node):
                    changes[node, RDF_TYPE, cls] = [cls, base]
    return changes


def tidy(rewrite: Rewrite, changes: dict[Triple, list[Term]]) -> None:
    for triple in rewrite.unhandled():
        subject, predicate, old = triple
        for value in changes.get(triple, [old]):
            rewrite.write(subject, predicate, value, triple)
            if isinstance(old, Literal) and isinstance(value, Literal) and old.text != value.text:
                rewrite.remarks["a date or number was rewritten to fit its datatype"] += 1


def _in_range(predicate: str, value: Term) -> Literal | None:
    datatype = _RANGES[predicate]
    if not isinstance(value, Literal) or value.datatype == datatype:
        return None
    if datatype == XSD.dateTime:
        return date_time(value, end=predicate == PROV.endedAtTime)
    if datatype == XSD.date:
        period = parse_moment(value)
        return period and Literal(format_date(period.start.date()), XSD.date)
    is_count = value.datatype == XSD.string and re.fullmatch("[0-9]+", value.text.strip())
    return Literal(value.text.strip(), datatype) if is_count else None
