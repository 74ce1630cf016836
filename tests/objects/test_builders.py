import copy
import dataclasses
import inspect
import pickle
from datetime import UTC, date, datetime, timedelta, timezone

import pytest
import rdflib
from rdflib import RDF, XSD, Literal, URIRef
from rdflib.compare import isomorphic

from ewig_ontology import EwigError, Resource, dump, iri_base, to_graph, validate
from ewig_ontology.errors import FieldError, InvalidDataError, InvalidValueError
from ewig_ontology.model import (
    ArchivalCollection,
    ArchivalPackage,
    File,
    InformationObject,
    InformationPackage,
    ProvidedCHO,
    RightsStatement,
    TransferAggregation,
)
from ewig_ontology.namespaces import DCTERMS, EWIG, PCDM, SKOS
from ewig_ontology.vocab import PackageType, RightsScope, Stage, Status, Use
from tests.samples import EXAMPLE


def anonymous(graph):
    """The graph with a blank node for each resource that it describes."""
    blank = {node: rdflib.BNode() for node in graph.subjects()}
    result = rdflib.Graph()
    result += (tuple(blank.get(term, term) for term in triple) for triple in graph)
    return result


def test_the_script_builds_the_example_and_it_has_no_finding(built):
    expected = to_graph(EXAMPLE)
    for inverse, stated in ((PCDM.fileOf, PCDM.hasFile),):
        expected += [(o, inverse, s) for s, o in expected.subject_objects(stated)]
    assert isomorphic(anonymous(to_graph(built.transfer)), anonymous(expected))
    assert validate(built.transfer).findings == []


def test_any_object_leads_to_the_whole_graph(built):
    assert set(to_graph(built.scan)) == set(to_graph(built.transfer))


def test_builders_are_keyword_only_dataclasses_with_a_signature(built):
    assert {"ie_name", "stage", "iri"} <= {f.name for f in dataclasses.fields(ArchivalPackage)}
    parameters = inspect.signature(ArchivalPackage).parameters
    assert parameters["ie_name"].default is inspect.Parameter.empty
    assert parameters["label"].kind is inspect.Parameter.KEYWORD_ONLY
    twin = dataclasses.replace(built.rights, iri=None, access_rights=RightsScope.LICENSE)
    assert (twin.license, twin.iri != built.rights.iri) == (built.rights.license, True)
    assert built.package.package_type is PackageType.AIP


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda b: TransferAggregation(**b.basics, lable="x"), "no field 'lable'; did you mean 'label'"),
        (lambda b: TransferAggregation(**b.basics, ie_name="x"), "only on SubmissionPackage, Arch"),
        (lambda b: setattr(b.transfer, "ie_name", "x"), "TransferAggregation has no field 'ie_name'"),
        (lambda b: setattr(b.package, "stauts", Status.FAILED), "did you mean 'status'"),
        (lambda b: setattr(b.package, "package_type", PackageType.SIP), "class that you build"),
        (lambda b: ArchivalPackage(stage=Stage.BACKLOG), "needs 'manifest', 'status', 'rights' and 'ie_name'"),
        (lambda b: InformationPackage(**b.basics), "abstract: build a TransferAggregation"),
        (lambda b: File("x"), "keyword arguments only"),
        (lambda b: setattr(b.package, "stage", None), "stage is required"),
        (lambda b: setattr(b.package, "stage", Status.SUCCESS), "takes a Stage, not Status.SUCCESS"),
        (lambda b: setattr(b.package, "stage", "pre-ingest"), "did you mean Stage.PRE_INGEST"),
        (lambda b: setattr(b.manifest, "publisher", b.contact), "an Organization or an IRI, not a Person"),
        (lambda b: setattr(b.manifest, "publisher", "Town Library"), "not a full, well-formed IRI"),
        (lambda b: setattr(b.package, "manifest", "urn:x:y"), "give the object"),
        (lambda b: setattr(b.package, "size", -1), "between 0 and"),
        (lambda b: setattr(b.package, "size", True), "whole number"),
        (lambda b: setattr(b.package, "size", 1.0), "whole number"),
        (lambda b: setattr(b.package, "date_accepted", "2025-02-30"), "no such day"),
        (lambda b: setattr(b.package, "date_accepted", "4.3.2025"), "write it as 2025"),
        (lambda b: setattr(b.package, "label", {"not a tag": "x"}), "language tag"),
        (lambda b: setattr(b.package, "label", {"de": "x", "DE": "y"}), "one text for each language"),
        (lambda b: setattr(b.package, "label", ["a", "b"]), "takes text"),
        (lambda b: setattr(b.package, "label", "\udcff"), "surrogate"),
        (lambda b: setattr(b.package, "label", URIRef("urn:x:y")), "takes text"),
        (lambda b: setattr(b.package, "iri", "urn:x:y"), "keeps its IRI"),
        (lambda b: File(iri="scan 1"), "iri cannot be 'scan 1'"),
        (lambda b: b.transfer.members.append(b.entity), "not an InformationObject"),
        (lambda b: b.manifest.contract.contributors.clear(), "contributors is required"),
        (lambda b: ArchivalPackage(**b.basics | {"stage": Stage.STORAGE}, ie_name="x"), "size is required when"),
        (lambda b: dataclasses.replace(b.rights, rights_override_expiration="2030"), "not allowed when there is no"),
        (lambda b: File(extra={SKOS.prefLabel: "x"}), "set through File.label"),
        (lambda b: File(extra={DCTERMS.title: object()}), "no RDF datatype"),
    ],
)  # fmt: skip
def test_what_the_model_forbids_is_refused_clearly_and_changes_nothing(built, make, message):
    before = set(to_graph(built.transfer))
    with pytest.raises(EwigError, match=message):
        make(built)
    assert set(to_graph(built.transfer)) == before


def test_refusals_are_also_the_errors_that_python_users_expect():
    with pytest.raises(TypeError):
        File(colour="red")
    with pytest.raises(ValueError):
        File(label=5)


@pytest.mark.parametrize(
    ("value", "text", "datatype"),
    [
        (date(987, 6, 5), "0987-06-05", XSD.date),
        (datetime(2025, 3, 3, 9, 15, tzinfo=UTC), "2025-03-03T09:15:00Z", XSD.dateTime),
        (datetime(1890, 1, 1, 1, tzinfo=timezone(timedelta(seconds=3208))), "1890-01-01T00:06:32Z", XSD.dateTime),
        ("2030", "2030", XSD.gYear),
        ("2030-05", "2030-05", XSD.gYearMonth),
        ("2030-05-01T10:00+02:00", "2030-05-01T10:00+02:00", None),
    ],
)  # fmt: skip
def test_dates_are_written_with_the_type_that_matches(built, value, text, datatype):
    built.transfer.date_submitted = value
    written = to_graph(built.transfer).value(built.transfer.iri, DCTERMS.dateSubmitted)
    assert (str(written), written.datatype) == (text, datatype)


def test_languages_and_rdflib_terms_are_kept(built):
    built.package.label = {"": "Map", "de": "Karte"}
    built.transfer.label = Literal("Karte", lang="de")
    built.rights.rights_holders = ["urn:as:text", URIRef("urn:as:link")]
    graph = to_graph(built.transfer)
    assert set(graph.objects(built.package.iri, SKOS.prefLabel)) == {
        Literal("Map"),
        Literal("Karte", lang="de"),
    }
    assert graph.value(built.transfer.iri, SKOS.prefLabel).language == "de"
    assert set(graph.objects(None, DCTERMS.rightsHolder)) == {
        Literal("urn:as:text"),
        URIRef("urn:as:link"),
    }
    with pytest.raises(TypeError, match="read-only"):
        built.package.label["en"] = "Map"


def test_the_identifier_follows_its_parts_until_it_is_set(built):
    built.package.ie_name = "plan-1909"
    assert built.package.identifier == "0042,stadtplaene,plan-1909"
    built.package.identifier = "own"
    assert to_graph(built.package).value(built.package.iri, DCTERMS.identifier) == Literal("own")
    built.package.identifier = None
    assert built.package.identifier == "0042,stadtplaene,plan-1909"
    built.manifest.contract = "urn:registry:contract"
    assert built.package.identifier is None


def test_iris_are_opaque_under_the_callers_base():
    with iri_base("https://archive.example.org/id"):
        assert File().iri.startswith("https://archive.example.org/id/")
    assert File().iri.startswith("urn:uuid:")
    assert File().iri != File().iri


class TestMembership:
    def test_both_directions_stay_in_step(self, built):
        other = InformationObject(member_of=built.package, use=Use.METADATA_CONTAINER)
        files = built.entity.files
        built.scan.file_of = other
        assert (files, other.files, built.package.members) == (
            [],
            [built.scan],
            [built.entity, other],
        )
        other.files.remove(built.scan)
        assert built.scan.file_of is None
        files += [built.scan, built.scan]
        assert (built.scan.file_of, built.entity.files) == (built.entity, [built.scan])

    def test_a_file_is_never_taken_from_its_object_unasked(self, built):
        with pytest.raises(InvalidValueError, match="To move it, set its file_of"):
            InformationObject(
                member_of=built.package, use=Use.METADATA_CONTAINER, files=[built.scan]
            )
        assert built.package.members == [built.entity]

    @pytest.mark.parametrize("name", ["package", "transfer"])
    def test_a_collection_is_reached_from_a_member_that_cannot_name_it(self, built, name):
        member = getattr(built, name)
        collection = ArchivalCollection(**built.basics, members=[member])
        assert built.package.member_of is built.transfer
        assert validate(collection).findings == []
        assert (collection.iri, PCDM.hasMember, member.iri) in to_graph(built.transfer)
        collection.members.clear()
        assert (collection.iri, None, None) not in to_graph(built.transfer)

    def test_a_package_cannot_contain_itself(self, built):
        outer = ArchivalCollection(**built.basics)
        inner = ArchivalCollection(**built.basics, member_of=outer)
        named = ArchivalCollection(**built.basics, member_of_aic=[inner])
        listed = ArchivalCollection(**built.basics, member_of=ArchivalCollection(**built.basics))
        named.members.append(listed)
        for close_circle in (
            lambda: ArchivalCollection(**built.basics, member_of=listed, members=[outer]),
            lambda: inner.members.append(outer),
            lambda: setattr(outer, "member_of", outer),
            lambda: outer.member_of_aic.append(inner),
            lambda: ArchivalCollection(**built.basics, member_of=inner, members=[outer]),
        ):
            with pytest.raises(InvalidValueError, match="would contain itself"):
                close_circle()
        assert validate(outer).findings == []


def test_extra_holds_foreign_statements(built):
    author = Resource(extra={RDF.type: DCTERMS.Agent})
    record = ProvidedCHO(extra={DCTERMS.creator: author, DCTERMS.issued: date(1908, 1, 1)})
    record.extra[DCTERMS.extent] = [12, "12 sheets"]
    graph = to_graph(record)
    assert graph.value(author.iri, RDF.type) == DCTERMS.Agent
    assert record.extra[DCTERMS.extent] == (Literal(12), Literal("12 sheets"))
    del record.extra[DCTERMS.creator]
    assert len(to_graph(record)) == len(graph) - 2


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda o: pickle.loads(pickle.dumps(o))])
def test_objects_can_be_copied_and_pickled(built, duplicate):
    built.package.label = {"de": "Karte"}
    twin = duplicate(built.package)
    assert set(to_graph(twin)) == set(to_graph(built.package))
    twin.members[0].files.append(File())
    assert (len(twin.members[0].files), len(built.entity.files)) == (2, 1)


def test_two_objects_with_one_iri_are_refused():
    with pytest.raises(InvalidValueError, match="two objects with one IRI"):
        to_graph([File(iri="urn:x:1"), File(iri="urn:x:1")])


def test_dump_refuses_errors_and_leaves_the_old_file(built, tmp_path):
    path = tmp_path / "aip.ttl"
    dump(built.transfer, path)
    old = path.read_bytes()
    dump(built.scan, path)
    assert path.read_bytes() == old
    built.package.size = None
    with pytest.raises(InvalidDataError, match="premis3:size is missing") as refusal:
        dump(built.transfer, path)
    assert (path.read_bytes(), refusal.value.report.errors[0].focus) == (old, built.package.iri)
    dump(built.transfer, path, allow_errors=True)
    assert not validate(path).conforms


def test_a_list_field_of_a_new_object_is_its_own():
    first, second = (
        RightsStatement(rights="urn:x:r", license="urn:x:l", access_rights=RightsScope.PUBLIC)
        for _ in range(2)
    )
    first.rights_holders.append("someone")
    assert second.rights_holders == []
    with pytest.raises(FieldError):
        first.extra[DCTERMS.rightsHolder] = "someone else"
    assert (first.iri, RDF.type, EWIG.RightsStatement) in to_graph(first)
