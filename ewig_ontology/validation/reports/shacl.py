"""The report as a W3C SHACL validation report, in Turtle."""

from collections.abc import Iterator

from ewig_ontology._artefacts import PROJECT_ADDRESS, SHAPES
from ewig_ontology.generated.iris import DCTERMS, RDFS
from ewig_ontology.generated.schema import SCHEMA
from ewig_ontology.rdf.display import printable
from ewig_ontology.rdf.graph import Graph
from ewig_ontology.rdf.syntaxes import Syntax
from ewig_ontology.rdf.terms import RDF_TYPE, XSD, Literal, Term, tagged
from ewig_ontology.rdf.writing import serialize
from ewig_ontology.validation.findings import Finding, Report
from ewig_ontology.validation.reports import coverage, rule_address

_SH = "http://www.w3.org/ns/shacl#"
_SEVERITIES = {"error": _SH + "Violation", "warning": _SH + "Warning"}
_COMPONENTS = {
    "missing": _SH + "MinCountConstraintComponent",
    "repeated": _SH + "MaxCountConstraintComponent",
    "forbidden": _SH + "MaxCountConstraintComponent",
    "pattern": _SH + "PatternConstraintComponent",
    "value": _SH + "NodeConstraintComponent",
    "refinement": _SH + "NodeConstraintComponent",
    "undescribed": _SH + "NodeConstraintComponent",
}
_BEYOND_SHACL = PROJECT_ADDRESS + "shapes#BeyondCoreConstraintComponent"


def render(report: Report) -> Iterator[str]:
    """sh:conforms is the verdict of the other formats: as in an engine told to allow warnings."""
    graph = Graph()
    graph.add("_:report", RDF_TYPE, _SH + "ValidationReport")
    graph.add("_:report", _SH + "conforms", Literal(str(report.conforms).lower(), XSD + "boolean"))
    graph.add("_:report", RDFS.comment, tagged(coverage(report), "en"))
    for position, finding in enumerate(report.findings):
        node = f"_:result{position}"
        graph.add("_:report", _SH + "result", node)
        graph.extend((node, key, value) for key, value in _result(finding) if value is not None)
    prefixes = SCHEMA.prefixes() | {"sh": _SH, "shape": SHAPES}
    return (chunk.decode() for chunk in serialize(graph, Syntax.TURTLE, prefixes=prefixes))


def _result(finding: Finding) -> list[tuple[str, Term | None]]:
    component = _COMPONENTS.get(SCHEMA.rules[finding.rule].check, _BEYOND_SHACL)
    return [
        (RDF_TYPE, _SH + "ValidationResult"),
        # SHACL demands a focus node. A finding about the whole input has the file's name.
        (_SH + "focusNode", finding._focus or Literal(printable(finding.file or "the input"))),
        (_SH + "resultPath", finding._path),
        (_SH + "value", finding._value),
        (_SH + "resultSeverity", _SEVERITIES[finding.severity]),
        (_SH + "resultMessage", tagged(f"{finding.message}; {finding.suggestion}", "en")),
        (_SH + "sourceShape", SHAPES + finding.rule),
        (_SH + "sourceConstraintComponent", component),
        (DCTERMS.source, Literal(finding._place) if finding.file else None),
        (RDFS.seeAlso, rule_address(finding.rule)),
    ]
