"""Real data from Fedora repositories and the Library of Congress."""

import json

import rdflib
from rdflib import RDF

from ewig_ontology.namespaces import PCDM


def test_each_file_gets_a_true_report_or_a_clear_refusal(shared, ewig, no_network):
    files = [*(shared / "corpus" / "pcdm").iterdir(), *(shared / "corpus" / "premis-rdf").iterdir()]
    refused = {}
    for path in files:
        result = ewig("validate", path, "--format", "json")
        if result.exit_code == 2:
            refused[path.name] = result.stderr
            continue
        report = json.loads(result.stdout)
        assert result.exit_code == (0 if report["conforms"] else 1)
        assert bool(report["checked"]) != any(
            f["rule"] == "nothing-checked" for f in report["findings"]
        )
        assert str(shared) not in json.dumps([f | {"file": ""} for f in report["findings"]])
        if path.suffix in (".ttl", ".nt"):
            typed = set(rdflib.Graph().parse(path).subjects(RDF.type, PCDM.File))
            assert report["checked"].get(str(PCDM.File), 0) == len(typed)
    assert list(refused) == ["duraspace-example.jsonld"]
    assert "http://pcdm.org/context.json" in refused["duraspace-example.jsonld"]
