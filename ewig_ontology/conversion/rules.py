"""What keeps a rule from coming out more open than it went in."""

from ewig_ontology.generated.iris import DCTERMS, PREMIS3, RDFS
from ewig_ontology.generated.schema import SCHEMA
from ewig_ontology.objects.concepts import label_key
from ewig_ontology.rdf.graph import Graph
from ewig_ontology.rdf.terms import RDF_TYPE, Term

TOO_OPEN = "the rule has limits that have no place there, and could allow more than was meant"

_DATES = (PREMIS3.startDate, PREMIS3.endDate)
_CARRIED = (RDF_TYPE, PREMIS3.act, PREMIS3.restriction, PREMIS3.note, *_DATES)
_HARMLESS = (RDFS.label, RDFS.comment, DCTERMS.description, DCTERMS.identifier)


def forbids(restriction: str) -> bool:
    words = SCHEMA.terms[PREMIS3.prohibits].other_labels
    return label_key(restriction) in map(label_key, words)


def is_plain(graph: Graph, rule: Term) -> bool:
    """It has no limit but words and one term: no constraint, no agent, no second start or end."""
    return all(len(set(graph.objects(rule, date))) < 2 for date in _DATES) and all(
        predicate in _CARRIED or predicate in _HARMLESS for predicate, _ in graph.description(rule)
    )
