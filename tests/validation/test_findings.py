"""What a finding says, and where it points."""

import gzip

import pytest
import rdflib
from rdflib import Literal, URIRef

from ewig_ontology import dump, load, validate
from ewig_ontology.namespaces import DCTERMS, EWIG, PCDM, PREMIS3, SCHEMA, STAGE, STATUS
from tests.samples import BASE, ID, PREFIXES, check, edited, line_of, rules, write

IN_COPYRIGHT = URIRef("http://rightsstatements.org/vocab/InC/1.0/")


def test_a_finding_has_all_its_parts(tmp_path):
    text = edited("stage:pre-ingest", "stage:preingest")
    [finding] = check(tmp_path, text).findings
    assert (finding.rule, finding.severity) == ("package-stage", "error")
    assert (finding.focus, finding.path) == (URIRef(ID + "ta"), EWIG.stage)
    assert finding.value == URIRef("http://ewig.zib.de/ontologies/vocab/stage#preingest")
    assert finding.message == "ewig:stage must be a workflow stage, not stage:preingest"
    assert finding.suggestion == "did you mean stage:pre-ingest?"
    assert finding.resource == 'the transfer aggregation "0042,stadtplaene"'
    assert (finding.file, finding.line) == (
        str(tmp_path / "data.ttl"),
        line_of(text, "stage:preingest"),
    )


@pytest.mark.parametrize(
    ("old", "new", "meant"),
    [
        ("stage:storage", "stage:Storage", STAGE.storage),
        ("stage:storage", "stage:storag", STAGE.storage),
        ("stage:storage", '"Speicherung"@de', STAGE.storage),
        ("stage:storage", '"stage:storage"', STAGE.storage),
        ("stage:storage", f'"{STAGE.storage}"', STAGE.storage),
        ("stage:storage", "<https://ewig.zib.de/ontologies/vocab/stage#storage>", STAGE.storage),
        ("stage:storage", "<http://ewig.zib.de/ontologies/vocab/stage/storage>", STAGE.storage),
        ("status:success", "stage:success", STATUS.success),
        ("ewig:stage stage:storage", "ewig:stag stage:storage", EWIG.stage),
        ("ewig:ieName", "ewig:iename", EWIG.ieName),
        ("ewig:submissionSize", "ewig:submisionSize", EWIG.submissionSize),
        ("schema:email", "schema:eMail", SCHEMA.email),
        ("schema:email", "<https://schema.org/email>", SCHEMA.email),
        ("dcterms:dateAccepted", "<http://purl.org/dc/termsdateAccepted>", DCTERMS.dateAccepted),
        ("premis3:originalName", "<http://loc.gov/premis/rdf/v3/originalName>", PREMIS3.originalName),
        ("a pcdm:Collection", "a pcdm:Colection", PCDM.Collection),
        (f"<{IN_COPYRIGHT}>", "<https://rightsstatements.org/page/InC/1.0/?language=de>", IN_COPYRIGHT),
        (f"<{IN_COPYRIGHT}>", '"In Copyright"', IN_COPYRIGHT),
        ("<http://www.loc.gov/METS/>", '"http://www.loc.gov/METS/"', URIRef("http://www.loc.gov/METS/")),
        ('"0042,stadtplaene"', '"0042;stadtplaene"', Literal("0042,stadtplaene")),
    ],
)  # fmt: skip
def test_one_slip_gives_one_finding_on_its_line_with_the_right_term(old, new, meant, tmp_path):
    [finding] = check(tmp_path, edited(old, new)).findings
    assert finding.replacement == meant
    assert finding.line == line_of(BASE, old)


@pytest.mark.parametrize("new", ["stage:banana", '""', "status:failed"])
def test_nothing_is_suggested_for_a_value_that_resembles_nothing(new, tmp_path):
    [finding] = check(tmp_path, edited("stage:storage", new)).findings
    assert finding.replacement is None
    assert "stage:quarantine, stage:pre-ingest" in finding.suggestion


@pytest.mark.parametrize(
    "iri",
    [
        "http://pcdm.org/models",
        "http://purl.org/dc/terms/",
        "http://www.w3.org/ns/prov-o-20130430",
        "http://www.w3.org/ns/prov-o#",
        "http://schema.org/birthDate",
        "http://ewig.zib.de/ontologies/ewig/0.1",
        "http://ewig.zib.de/id/1234",
        "http://id.loc.gov/authorities/names/n79021164",
        "http://id.loc.gov/vocabulary/preservation/eventType",
        "http://purl.org/dc/dcam/memberOf",
    ],
)
def test_other_iris_at_known_hosts_raise_nothing(iri, tmp_path):
    assert check(tmp_path, edited(add=f":aip rdfs:seeAlso <{iri}> .")).findings == []


def test_an_unknown_term_is_counted_for_each_file(tmp_path):
    write(tmp_path, BASE + ':a ewig:colour "1", "2" . :a ewig:colour "1" .', "one.ttl")
    write(tmp_path, PREFIXES + ':b ewig:colour "3" .', "two.ttl")
    found = [(f.rule, f.file[-7:], f.count) for f in validate(tmp_path).findings]
    assert found == [("unknown-term", "one.ttl", 2), ("unknown-term", "two.ttl", 1)]


def test_a_wrong_namespace_throughout_is_never_valid(tmp_path):
    report = check(
        tmp_path,
        BASE.replace("<http://ewig.zib.de/", "<https://ewig.zib.de/")
        .replace("<http://pcdm", "<https://pcdm")
        .split(":scan a")[0],
    )
    assert not report.conforms
    assert EWIG.InformationPackage in {finding.replacement for finding in report.findings}


@pytest.mark.parametrize("engine", ["auto", "pyshacl"])
def test_of_several_values_under_a_condition_only_the_wrong_ones_are_named(engine, tmp_path):
    text = edited(add=":ta pcdm:hasMember\n :org,\n :aip,\n [ a pcdm:Object ],\n 5 .")
    findings = check(tmp_path, text, engine=engine).findings
    first = line_of(text, " :org,\n :aip")
    assert [(f.rule, f.line - first) for f in findings] == [("ta-members", n) for n in (0, 2, 3)]


@pytest.mark.parametrize("engine", ["auto", "pyshacl"])
def test_a_blank_node_is_named_by_its_route(engine, tmp_path):
    statement = (
        "a dcterms:RightsStatement ; dcterms:license :l ; dcterms:accessRights rightsscope:public"
    )
    text = edited(
        add=f"""[] rdfs:comment [], ( 1 2 ) .
        :entity dcterms:rights [ {statement} ; dcterms:rights <{IN_COPYRIGHT}> ;
            dcterms:rightsHolder [ a schema:Organization ; schema:email "e" ; dcterms:identifier "i" ] ] ."""
    )
    [finding] = check(tmp_path, text, engine=engine).findings
    assert finding.rule == "organization-name-missing"
    assert finding.resource == (
        'the organization "e" at dcterms:rights / dcterms:rightsHolder of the information object :entity'
    )
    assert finding.line == line_of(text, "[ a schema:Organization")


def test_the_repeated_value_is_the_one_shown(tmp_path):
    text = edited(add=':org schema:name "A"@de,\n "B"@en,\n "C"@de .')
    [finding] = check(tmp_path, text).findings
    assert (finding.value, finding.line) == (Literal("C", lang="de"), line_of(text, '"C"@de'))


FAULTY = edited(
    "stage:storage", "stage:stored", "Musterstadt", "Müßig", add=':org schema:name "Ä" .\n'
)


def essence(report, *, lines):
    return sorted(
        (f.rule, f.focus, f.value, f.message, f.line if lines else 0) for f in report.findings
    )


@pytest.mark.parametrize(
    "data",
    [
        b"\xef\xbb\xbf" + FAULTY.encode(),
        FAULTY.encode("utf-16"),
        FAULTY.encode("cp1252"),
        FAULTY.replace("\n", "\r\n").encode(),
        gzip.compress(FAULTY.encode()),
    ],
    ids=["bom", "utf-16", "windows-1252", "crlf", "gzip"],
)
def test_a_resaved_file_gives_the_same_findings(data, tmp_path):
    resaved = validate(write(tmp_path, data, "Übergabe.txt"))
    assert essence(resaved, lines=True) == essence(check(tmp_path, FAULTY), lines=True)


@pytest.mark.parametrize("extension", ["ttl", "trig", "nt", "nq", "rdf", "jsonld"])
def test_every_syntax_gives_the_same_findings_with_a_line(extension, tmp_path):
    original, copy = write(tmp_path, FAULTY), tmp_path / f"copy.{extension}"
    dump(load(original), copy, allow_errors=True)
    report = validate(copy)
    assert rules(report) == ["organization-name-repeated", "package-stage"]
    lines = copy.read_text(encoding="utf-8").splitlines()
    stage = next(finding for finding in report.findings if finding.rule == "package-stage")
    assert "stored" in lines[stage.line - 1] or "aip" in "".join(
        lines[stage.line - 1 : stage.line + 1]
    )


def test_a_graph_gives_the_same_findings_without_a_place(tmp_path):
    report = validate(rdflib.Graph().parse(data=FAULTY))
    assert [(f.file, f.line) for f in report.findings] == [(None, None)] * 2
    assert f"<{ID}aip>" in str(report)


def test_a_wrong_prefix_declaration_is_answered_with_the_full_iri(tmp_path):
    [finding, *_] = check(
        tmp_path, edited("<http://pcdm.org/use#>", "<https://pcdm.org/use#>")
    ).findings
    assert (
        finding.suggestion
        == "did you mean pcdmuse:OriginalFile (<http://pcdm.org/use#OriginalFile>)?"
    )
