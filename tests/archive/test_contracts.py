from datetime import UTC, date, datetime

import pytest
from rdflib import URIRef

from ewig_ontology import EwigError, archive, model
from ewig_ontology.namespaces import PROV
from ewig_ontology.vocab import Status
from tests.archive.making import ID, delivery, example, manifest, package


def add(built, kind=model.ArchivalPackage, **fields):
    return package(kind, built.manifest, member_of=built.transfer, **fields)


def use(d):
    return archive.contract_use(d.data, d.contract)


def test_a_transfer_and_its_members_count_once(form):
    built = delivery()
    built.transfer.size, built.sip.size = 105, 60
    add(built, ie_name="other", size=40)
    result = use(form(built))
    assert (result.used, result.allowance, result.remaining, result.gaps) == (100, 1000, 900, ())


def test_a_sip_gives_way_to_its_aip(form):
    built = delivery()
    built.sip.size, built.aip = 60, add(built, size=70)
    d = form(built)
    assert (use(d).used, use(d).packages) == (70, (d.aip,))
    d.aip.size = None
    assert (use(d).used, use(d).gaps) == (60, ())
    d.aip.size, d.aip.status = 70, Status.DELETED
    assert (use(d).used, use(d).packages) == (60, (d.sip,))
    d.transfer.size, d.sip.status = 60, Status.DELETED
    assert (use(d).used, use(d).packages) == (0, ())


def test_a_stated_derivation_goes_before_the_name(form):
    built = delivery()
    built.sip.size = 60
    source = add(built, model.SubmissionPackage, ie_name="old name", size=5)
    add(built, size=7, extra={PROV.wasDerivedFrom: source})
    assert use(form(built)).used == 67


def test_the_same_name_in_another_submission_or_contract_is_another_entity():
    d = delivery()
    d.sip.size = 60
    others = [
        package(model.ArchivalPackage, manifest("photos", d.contract), size=7),
        package(model.ArchivalPackage, manifest(), size=500),
    ]
    assert archive.contract_use([d.transfer, *others], d.contract).used == 67


def test_a_collection_adds_nothing():
    d = delivery()
    d.sip.size = 60
    collection = package(model.ArchivalCollection, d.manifest, members=[d.sip], size=60)
    assert archive.contract_use(collection, d.contract).used == 60


def test_a_transfer_stands_in_for_members_without_a_size(form):
    built = delivery()
    built.transfer.size = 100
    add(built, ie_name="b", size=30)
    add(built, ie_name="c", size=20, status=Status.DELETED)
    result = use(form(built))
    assert (result.used, result.gaps) == (80, ())


def test_a_transfer_without_members_counts_itself():
    transfer = package(model.TransferAggregation, manifest(), submission_size="1,5 kB")
    result = archive.contract_use(transfer, transfer.manifest.contract)
    assert (result.used, result.remaining) == (1500, -500)


def test_files_stand_in_and_what_has_no_size_is_named(form):
    d = form(delivery())
    assert use(d).gaps == (f"the size of <{d.sip.iri}> is not known",)
    d.file.size = 9
    assert (use(d).used, use(d).gaps) == (9, ())


def test_members_and_manifests_that_are_not_in_the_input_are_gaps():
    document = example(":ta pcdm:hasMember :gone . :x a ewig:InformationPackage .")
    result = archive.contract_use(document, ID + "contract")
    assert (result.used, len(result.gaps)) == (14_000_000, 2)


def test_a_contract_that_is_only_named_has_no_allowance():
    document = example("", ("accrualPolicy :contract", "accrualPolicy :elsewhere"))
    result = archive.contract_use(document, ID + "elsewhere")
    assert (result.used, result.allowance, result.remaining) == (14_000_000, None, None)
    assert result.contract == URIRef(ID + "elsewhere")
    with pytest.raises(EwigError, match="not in the input"):
        archive.in_contract_term(document, ID + "aip")
    with pytest.raises(EwigError, match="is not a contract"):
        archive.contract_use(document, ID + "aip")


@pytest.mark.parametrize(
    ("submitted", "inside"),
    [
        (date(2023, 12, 31), False),
        (date(2024, 1, 1), True),
        ("2025", True),
        (datetime(2026, 6, 30, 23, 59, 59, tzinfo=UTC), True),
        ("2026-06-30T23:00-05:00", False),
        (date(2026, 7, 1), False),
    ],
)
def test_the_term_includes_both_its_ends(form, submitted, inside):
    built = delivery()
    built.contract.end_date, built.transfer.date_submitted = "2026-06", submitted
    d = form(built)
    assert archive.in_contract_term(d.data, d.sip) is inside
    d.sip.date_submitted = "1999"
    assert archive.in_contract_term(d.data, d.sip) is False
    assert archive.in_contract_term(d.data, d.sip, at=submitted) is inside


def test_a_term_that_is_not_settled_is_not_guessed():
    d = delivery()
    assert archive.in_contract_term(d.data, d.sip, at="9999") is True
    with pytest.raises(EwigError, match="no readable dcterms:dateSubmitted"):
        archive.in_contract_term(d.data, d.sip)
    d.contract.end_date = "2026-06"
    with pytest.raises(EwigError, match="only partly"):
        archive.in_contract_term(d.data, d.sip, at="2026")
    with pytest.raises(EwigError, match="no readable schema:endDate"):
        archive.in_contract_term(example(':contract schema:endDate "soon" .'), ID + "aip")
