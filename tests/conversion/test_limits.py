"""A rule whose limits have no place in the target must not come out more open."""

import pytest

from ewig_ontology.generated.iris import CRM
from tests.conversion.converting import converted, notes, parsed
from tests.premis_xml.samples import leaves, texts, written

LIMITS = [
    "<http://www.w3.org/ns/odrl/2/constraint> [ rdf:value 2050 ]",
    "prov:influenced :somebody",
    'premis3:startdate "2050-01-01"^^xsd:date',
    'premis3:startDate "2030-01-01"^^xsd:date, "2050-01-01"^^xsd:date',
]


def licence(link, limit):
    rule = f"[ a premis3:Rule ; premis3:act eventType:dis ; {limit} ]"
    return parsed(f":licence a premis3:License ; premis3:{link} {rule} .")


@pytest.mark.parametrize("limit", LIMITS)
def test_a_permission_goes_with_its_limit(limit):
    graph = licence("allows", limit)
    root, xml_notes = written(graph)
    assert ("act", "dissemination") not in leaves(root)
    assert "could allow more" in "".join(xml_notes)
    assert not texts(converted(graph, "crm"), CRM.P3_has_note)
    assert "could allow more" in notes(graph, "crm")


def test_a_label_is_no_limit():
    root, _ = written(licence("allows", 'rdfs:label "Open"'))
    assert ("act", "dissemination") in leaves(root)


def test_an_embargo_with_two_ends_gets_neither():
    ends = 'premis3:endDate "2030-01-01"^^xsd:date, "2050-01-01"^^xsd:date'
    root, xml_notes = written(licence("prohibits", ends))
    assert ("restriction", "Disallow") in leaves(root)
    assert "endDate" not in dict(leaves(root))
    assert "endDate (2 times" in "".join(xml_notes)
