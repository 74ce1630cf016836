"""The report as a W3C SHACL validation report, in Turtle."""

from collections.abc import Iterator

from ewig_ontology._artefacts import SHAPES
from ewig_ontology.generated.iris import DCTERMS, RDFS
from ewig_ontology.generated.schema import SCHEMA
from ewig_ontology.rdf.display import printable
from ewig_ontology.rdf.graph import Graph
from ewig_ontology.rdf.syntaxes import Syntax
from ewig_ontology.rdf.terms import RDF_TYPE, SH, XSD, Literal, Term, tagged
from ewig_ontology.rdf.writing import serialize
from ewig_ontology.validation.findings import Finding, Report
from ewig_ontology.validation.reports import coverage, rule_address

_SEVERITIES = {"error": SH + "Violation", "warning": SH + "Warning"}
_COMPONENTS = {
    "missing": SH + "MinCountConstraintComponent",
    "repeated": SH + "MaxCountConstraintComponent",
    "forbidden": SH + "MaxCountConstraintComponent",
    "pattern": SH + "PatternConstraintComponent",
    "value": SH + "NodeConstraintComponent",
    "refinement": SH + "NodeConstraintComponent",
    "undescribed": SH + "NodeConstraintComponent",
}
_BEYOND_SHACL = SHAPES + "BeyondCoreConstraintComponent"


def render(report: Report) -> Iterator[str]:
    """sh:conforms is the verdict of the other formats: as in an engine told to allow warnings."""
    graph = Graph()
    graph.add("_:report", RDF_TYPE, SH + "ValidationReport")
    graph.add("_:report", SH + "conforms", Literal(str(report.conforms).lower(), XSD + "boolean"))
    graph.add("_:report", RDFS.comment, tagged(coverage(report), "en"))
    for position, finding in enumerate(report.findings):
        node = f"_:result{position}"
        graph.add("_:report", SH + "result", node)
        graph.extend((node, key, value) for key, value in _result(finding) if value is not None)
    prefixes = SCHEMA.prefixes() | {"sh": SH, "shape": SHAPES}
    return (chunk.decode() for chunk in serialize(graph, Syntax.TURTLE, prefixes=prefixes))


def _result(finding: Finding) -> list[tuple[str, Term | None]]:
    component = _COMPONENTS.get(SCHEMA.rules[finding.rule].check, _BEYOND_SHACL)
    return [
        (RDF_TYPE, SH + "ValidationResult"),
        # SHACL demands a focus node. A finding about the whole input has the file's name.
        (SH + "focusNode", finding._focus or Literal(printable(finding.file or "the input"))),
        (SH + "resultPath", finding._path),
        (SH + "value", finding._value),
        (SH + "resultSeverity", _SEVERITIES[finding.severity]),
        (SH + "resultMessage", tagged(f"{finding.message}; {finding.suggestion}", "en")),
        (SH + "sourceShape", SHAPES + finding.rule),
        (SH + "sourceConstraintComponent", component),
        (DCTERMS.source, Literal(finding._place) if finding.file else None),
        (RDFS.seeAlso, rule_address(finding.rule)),
    ]
