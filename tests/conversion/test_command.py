import os
import shutil
import subprocess
import sys

import pytest
import rdflib
from lxml import etree
from rdflib.compare import isomorphic

from ewig_ontology import EwigError, load
from ewig_ontology.conversion import convert
from ewig_ontology.namespaces import PREMIS3
from tests.conversion.converting import PREMIS1_EXAMPLE
from tests.samples import EXAMPLE, ROOT, edited, write


def test_without_a_target_only_the_syntax_changes(ewig, tmp_path):
    invalid = write(tmp_path, edited("stage:storage", "stage:nowhere"))
    result = ewig("convert", invalid, "-o", tmp_path / "out.jsonld")
    assert (result.exit_code, result.output) == (0, "")
    assert isomorphic(rdflib.Graph().parse(tmp_path / "out.jsonld"), rdflib.Graph().parse(invalid))


def test_every_loss_goes_to_standard_error(ewig, no_network):
    result = ewig("convert", "-", "--to", "crm", "-o", "-", stdin=PREMIS1_EXAMPLE.read_bytes())
    assert result.exit_code == 0
    assert len(rdflib.Graph().parse(data=result.stdout))
    expected = convert(PREMIS1_EXAMPLE, "crm").notes
    assert len(expected) > 20
    assert result.stderr.splitlines() == [f"note: {note}" for note in expected]


def test_premis_xml(ewig, tmp_path):
    assert ewig("convert", EXAMPLE, "--to", "premis-xml", "-o", tmp_path / "p.xml").exit_code == 0
    (digest,) = etree.parse(tmp_path / "p.xml").iter("{*}messageDigest")
    assert digest.text in EXAMPLE.read_text(encoding="utf-8")


@pytest.mark.parametrize("given", ["aip.ttl", "."])
def test_an_input_is_never_overwritten(ewig, tmp_path, given):
    copy = shutil.copy(EXAMPLE, tmp_path / "aip.ttl")
    result = ewig("convert", tmp_path / given, "--to", "premis3", "-o", copy)
    assert result.exit_code == 2
    assert copy.read_bytes() == EXAMPLE.read_bytes()


@pytest.mark.parametrize(
    "arguments",
    [
        ("missing.ttl", "-o", "out.ttl"),
        (EXAMPLE, "-o", "out.docx"),
        (EXAMPLE, "--to", "premis-xml", "--syntax", "turtle", "-o", "out.xml"),
    ],
)
def test_a_wrong_call_writes_nothing(ewig, tmp_path, monkeypatch, arguments):
    monkeypatch.chdir(tmp_path)
    assert ewig("convert", *arguments).exit_code == 2
    assert not list(tmp_path.iterdir())


def test_data_of_no_known_model_is_not_called_converted(ewig):
    result = ewig("convert", "-", "--to", "premis3", "-o", "-", stdin="<urn:a> <urn:b> <urn:c> .")
    assert result.exit_code == 1
    assert "nothing was converted" in result.stderr


def test_the_output_is_the_same_under_any_hash_seed():
    command = [sys.executable, "-m", "ewig_ontology", "convert", EXAMPLE, PREMIS1_EXAMPLE]
    first, second = (
        subprocess.run(
            [*command, "--to", "crm", "-o", "-"],
            cwd=ROOT,
            env=os.environ | {"PYTHONHASHSEED": seed},
            capture_output=True,
            check=True,
        )
        for seed in "12"
    )
    assert (first.stdout, first.stderr) == (second.stdout, second.stderr)


def test_from_python():
    document = load(EXAMPLE)
    result = convert(document, "premis3")
    assert result.conforms
    assert (None, rdflib.RDF.type, PREMIS3.Representation) in result.to_graph()
    assert isomorphic(convert(document).to_graph(), convert(EXAMPLE).to_graph())
    with pytest.raises(EwigError, match="choose premis3"):
        convert(document, "mods")


def test_a_coarse_date_is_never_sharpened_without_a_trace(ewig, tmp_path):
    source = tmp_path / "status.ttl"
    source.write_text(
        "@prefix premis3: <http://www.loc.gov/premis/rdf/v3/> ."
        "<urn:x:file> a premis3:File ; premis3:rightsStatus <urn:x:status> ."
        '<urn:x:status> a premis3:RightsStatus ; premis3:determinationDate "2015" ;'
        "    premis3:basis <urn:x:basis> ."
        "<urn:x:basis> a premis3:Copyright ."
    )
    as_rdf = ewig("convert", source, "--to", "premis3", "-o", "-")
    assert '"premis3:determinationDate was given as 2015"' in as_rdf.stdout
    assert "a note has the original" in as_rdf.stderr
    as_xml = ewig("convert", source, "--to", "premis-xml", "-o", "-").stdout
    assert "DeterminationDate>2015<" in as_xml
