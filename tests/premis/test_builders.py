"""Building, loading and editing PREMIS objects."""

import dataclasses
import warnings
from datetime import UTC, date, datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rdflib import RDF, SKOS, URIRef

from ewig_ontology import EwigError, Resource, dump, load, model, premis, to_graph, validate
from ewig_ontology.idlc import ActionsGranted, EventOutcome, EventType, HashFunction
from ewig_ontology.namespaces import PCDM, PREMIS3
from ewig_ontology.vocab import PcdmUse
from tests.premis.helpers import MD5, loaded
from tests.samples import EXAMPLE, ID


def types_of(resource, data=None):
    return set(to_graph(data or resource).objects(resource.iri, RDF.type))


def test_the_base_class_is_written_beside_the_term():
    event = premis.Event(type=EventType.INGESTION, date=date(2025, 3, 4))
    assert types_of(event) == {PREMIS3.Event, EventType.INGESTION.iri}


def test_either_class_alone_loads(tmp_path):
    document = loaded(tmp_path, ":a a premis3:Event . :b a eventType:ing .")
    assert [event.type for event in document.all(premis.Event)] == [None, EventType.INGESTION]


def test_an_ewig_file_is_a_premis_file_once_it_has_such_a_field():
    file = model.File(uses=[PcdmUse.ORIGINAL_FILE])
    assert isinstance(file, premis.File)
    assert types_of(file) == {PCDM.File, PcdmUse.ORIGINAL_FILE.iri}
    file.size = 5
    assert PREMIS3.File in types_of(file)


def test_a_loaded_ewig_file_shows_its_premis_fields():
    (file,) = load(EXAMPLE).all(premis.File)
    assert type(file) is model.File
    assert (file.size, file.fixity[0].algorithm) == (14_000_000, HashFunction.SHA256)


def test_an_event_can_concern_a_package_and_name_an_ewig_agent():
    document = load(EXAMPLE)
    package, curator = document[ID + "aip"], document[ID + "curator"]
    event = premis.Event(
        type=EventType.INGESTION, date="2025", source_objects=[package], implementers=[curator]
    )
    document.add(event)
    assert not validate(document).findings


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: premis.Fixity(algorithm=HashFunction.SHA1, digest=MD5), "40 hexadecimal"),
        (
            lambda: premis.Fixity(algorithm="SHA-256", digest=MD5),
            "did you mean HashFunction.SHA256",
        ),
        (lambda: premis.Event(type=EventOutcome.SUCCESS), "takes an EventType"),
        (lambda: premis.Event(type=EventOutcome.SUCCESS.value), "takes an EventType"),
        (lambda: premis.Event(type=PREMIS3.File), "takes an EventType"),
        (lambda: premis.Event(type=EventType.CAPTURE, agents=[premis.File()]), "not a File"),
        (lambda: premis.Event(type=EventType.CAPTURE, date="OPEN"), "W3CDTF"),
        (lambda: premis.Representation(size=1), "only on File and Bitstream"),
        (lambda: premis.Object(), "abstract"),
    ],
)
def test_what_the_dictionary_forbids_is_refused(build, words):
    with pytest.raises(EwigError, match=words):
        build()


def test_a_deprecated_term_is_taken_with_a_warning():
    with pytest.warns(DeprecationWarning, match="use eventType:mig"):
        assert premis.Rule(acts=[ActionsGranted.MIGRATE]).acts == [ActionsGranted.MIGRATE]


def test_a_local_term_is_written_with_its_link_and_reads_back(tmp_path):
    scanning = Resource(iri=ID + "scanning", extra={SKOS.broader: EventType.CAPTURE})
    event = premis.Event(type=scanning, date="2025", outcomes=[ID + "partly"])
    assert [f.rule for f in validate(event).findings] == ["premis-event-outcomes-unlinked"]
    dump(event, tmp_path / "event.ttl")
    (back,) = load(tmp_path / "event.ttl").all(premis.Event)
    assert (back.type, back.outcomes) == (scanning.iri, [URIRef(ID + "partly")])


@pytest.mark.parametrize(
    ("types", "expected"),
    [
        (":scanning, :other", URIRef(ID + "scanning")),
        (":scanning, eventType:cap", EventType.CAPTURE),
        (":other, prov:Activity", URIRef(ID + "other")),
        (":other, :another", None),
    ],
)
def test_a_local_type_is_told_from_other_types(types, expected, tmp_path):
    text = f":e a premis3:Event, {types} . :scanning skos:broader eventType:cap ."
    assert loaded(tmp_path, text)[ID + "e"].type == expected


def test_assigning_replaces_a_local_type_and_keeps_other_types(tmp_path):
    text = ":e a premis3:Event, :scanning, :other . :scanning skos:broader eventType:cap ."
    document = loaded(tmp_path, text)
    event, kept = document[ID + "e"], {PREMIS3.Event, URIRef(ID + "other")}
    event.type = event.type
    assert types_of(event, document) == {*kept, URIRef(ID + "scanning")}
    event.type = EventType.IMAGING
    assert types_of(event, document) == {*kept, EventType.IMAGING.iri}


def test_dates_outside_w3cdtf_load_as_text(tmp_path):
    text = ':r a premis3:Rule ; premis3:startDate "20250304" ; premis3:endDate "OPEN" .'
    rule = loaded(tmp_path, text)[ID + "r"]
    assert (rule.start_date, rule.end_date) == ("20250304", "OPEN")


BUILDERS = [
    cls
    for cls in map(vars(premis).get, premis.__all__)
    if dataclasses.is_dataclass(cls) and cls is not premis.Object
]
ANYTHING = [
    *("", "words", "OPEN", "2025", "20250304", "2025-02-30", MD5, MD5 * 2, MD5 + "\n", ID + "x"),
    *({"de": "Wort", "": "word"}, 0, 2**63, -1, True, URIRef(ID + "y"), str(PREMIS3.File)),
    *(date(2025, 3, 4), datetime(2025, 3, 4, 9), datetime(1999, 1, 1, tzinfo=UTC)),
    *(EventOutcome.FAIL, EventType.CAPTURE, HashFunction.MD5, ActionsGranted.USE),
]


def accepted(field, candidates):
    for value in candidates:
        try:
            field.accept(value)
        except EwigError:
            continue
        yield value


@settings(max_examples=12)
@given(st.randoms(use_true_random=True))
def test_whatever_the_builders_accept_has_no_error_and_reads_back(tmp_path_factory, random):
    built = []
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        for cls in random.sample(BUILDERS * 2, len(BUILDERS) * 2):
            values = {}
            for name, field in cls._fields.items():
                if field.required or random.random() < 0.25:
                    terms = [random.choice(list(enum)) for enum in field.enums]
                    if choices := list(accepted(field, [*ANYTHING, *terms, *built])):
                        picked = random.choices(choices, k=2)
                        values[name] = picked if field.many else picked[0]
            try:
                built.append(cls(**values))
            except EwigError as error:
                assert "Fixity.digest must be" in str(error)
    assert not [f for f in validate(built).findings if f.severity == "error"]
    path = tmp_path_factory.mktemp("built") / "built.nt"
    dump(built, path)
    document = load(path)
    for resource in built:
        back = document.get(resource.iri, type(resource) if resource._fixed[1:] else Resource)
        for name in resource._fields.keys() & back._fields.keys() & vars(resource).keys():
            if not resource._fields[name].row.selects_values():
                assert getattr(back, name) not in (None, []), name
