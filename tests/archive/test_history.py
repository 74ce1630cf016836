from datetime import UTC, date, datetime

import pytest
from rdflib import URIRef

from ewig_ontology import archive, model, premis
from ewig_ontology.idlc import EventType
from tests.archive.making import ID, delivery, example

PREFIXES = """
@prefix prov: <http://www.w3.org/ns/prov#> .
@prefix role: <http://id.loc.gov/vocabulary/preservation/eventRelatedObjectRole/> .
@prefix sub: <http://id.loc.gov/vocabulary/preservation/relationshipSubType/> .
"""


def story(turtle):
    found = archive.history(example(PREFIXES + turtle), ID + "scan")
    return names(entry.event for entry in found.entries), names(found.sources)


def names(resources):
    return [getattr(resource, "iri", resource).removeprefix(ID) for resource in resources]


@pytest.mark.parametrize(
    "link",
    [
        *(f":e {p} :scan ." for p in ("prov:used", "prov:generated", "role:sou", "role:out")),
        *(f":scan prov:{p} :e ." for p in ("wasGeneratedBy", "wasUsedBy", "wasInvalidatedBy")),
        ":e prov:used :scan . :scan prov:wasUsedBy :e .",
        ":input rdfs:subPropertyOf role:sou . :e :input :scan .",
        ":e prov:qualifiedUsage [ prov:entity :scan ] .",
        ":scan prov:qualifiedGeneration [ prov:activity :e ] .",
    ],
)
def test_every_way_to_link_an_event(link):
    assert story(link + ":unrelated prov:used :cho .") == (["e"], [])


@pytest.mark.parametrize(
    "link",
    [
        *(f":scan {p} :old ." for p in ("sub:hss", "sub:cmf", "sub:enf", "prov:wasDerivedFrom")),
        *(f":old {p} :scan ." for p in ("sub:iso", "sub:cmt", "sub:ent", "prov:hadDerivation")),
        ":scan prov:wasRevisionOf :old .",
        ":scan prov:qualifiedDerivation [ prov:entity :old ] .",
        ":e role:sou :old ; role:out :scan .",
        ":scan prov:wasGeneratedBy :e . :old prov:wasUsedBy :e .",
    ],
)
def test_every_way_to_state_a_source(link):
    assert story(link + ":e prov:used :old . :new sub:hss :scan .") == (["e"], ["old"])


def test_a_batch_migration_does_not_mix_up_stated_sources():
    turtle = ":e prov:used :a, :b ; prov:generated :scan, :other . :check prov:used :b ."
    assert story(turtle + ":scan sub:hss :a .") == (["e"], ["a"])


def test_events_go_by_the_moment_whatever_its_form():
    turtle = """
    :undated prov:used :scan ; dcterms:date "Easter" .
    :d prov:used :scan ; prov:endedAtTime "2021-01-01T00:30:00Z"^^xsd:dateTime .
    :c prov:used :scan ; prov:startedAtTime "2021-01-01T01:00:00+02:00"^^xsd:dateTime .
    :b prov:used :scan ; dcterms:date "20200704T071530-0500" .
    :a prov:used :scan ; dcterms:date "2019/2022" ."""
    assert story(turtle)[0] == ["a", "b", "c", "d", "undated"]


def test_circles_end():
    turtle = """:scan sub:hss :a . :a sub:hss :scan .
    :e prov:used :a ; prov:wasInformedBy :f . :f prov:used :scan ; prov:wasInformedBy :e ."""
    assert story(turtle) == (["e", "f"], ["a"])


def test_across_two_migrations(form):
    built = delivery()
    built.tiff, built.jp2 = model.File(file_of=built.entity), model.File(file_of=built.entity)
    built.file.used_by = [premis.Event(type=EventType.INGESTION, date=date(2020, 1, 1))]
    for old, new in ((built.file, built.tiff), (built.tiff, built.jp2)):
        event = premis.Event(type=EventType.MIGRATION, date="2024", source_objects=[old])
        new.generated_by = [event]
    built.jp2.used_by = [URIRef(ID + "elsewhere")]
    d = form(built)
    found = archive.history(d.data, d.jp2)
    assert found.sources == (d.tiff, d.file)
    assert [(entry.types, entry.resources) for entry in found.entries] == [
        ((EventType.INGESTION,), (d.file,)),
        ((EventType.MIGRATION,), (d.tiff, d.file)),
        ((EventType.MIGRATION,), (d.jp2, d.tiff)),
        ((), (d.jp2,)),
    ]
    assert found.entries[0].at == datetime(2020, 1, 1, tzinfo=UTC)
    assert found.entries[0].event is d.file.used_by[0]
