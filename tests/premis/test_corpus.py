"""Every finding on other people's PREMIS and PCDM. Each was compared with the line that it names."""

import re

import pytest

from ewig_ontology import validate


def meant(rule, prefix, names):
    return [(rule, f"did you mean {prefix}:{name}?") for name in names.split()]


def prov(names):
    return meant("near-miss-namespace", "prov", names)


NOTHING = [("nothing-checked", None)]
LONE_FILE = [("file-object-missing", None), ("file-use-missing", None)]
EXPECTED = {
    "premis-rdf/loc-animal-antics.ttl": [
        *prov("startedAtTime endedAtTime used Person Organization generatedAtTime SoftwareAgent"),
        *meant("near-miss-namespace", "rdf", "value"),
        *meant("near-miss-namespace", "foaf", "name"),
    ],
    "premis-rdf/loc-disk-image.ttl": [
        *prov("wasUsedBy endedAtTime generatedAtTime wasGeneratedBy wasInfluencedBy"),
        *prov("SoftwareAgent startedAtTime generated"),
        *meant("unknown-term", "eventType", "del cre mig ing mes fix"),
        *meant("unknown-term", "premis3", "IntellectualEntity outcomeNote"),
        *meant("unknown-term", "hash", "sha1 md5"),
        *meant("premis-rule-acts", "eventType", "dis ren mig rep"),
        *[("premis-object-fixity-undescribed", None)] * 3,  # two names that nothing describes
        ("premis-fixity-md5-form", None),  # 40 digits
    ],
    "premis-rdf/loc-raw-image.ttl": [
        *prov("wasUsedBy endedAtTime"),
        *meant("near-miss-namespace", "dc", "creator"),
        *meant("unknown-term", "premis3", "jurisdiction"),
        *[("deprecated-term", None)] * 4,
        *[("premis-fixity-sha256-form", None)] * 2,  # cut short with dots
    ],
    "premis-rdf/loc-video.ttl": [
        *prov("generatedAtTime wasGeneratedBy wasUsedBy SoftwareAgent startedAtTime"),
        *prov("endedAtTime generated"),
        *meant("unknown-term", "premis3", "rightsStatus determinationDate note size originalName"),
        *meant("unknown-term", "premis3", "medium fixity policy version outcome outcomeNote"),
        *meant("unknown-term", "eventType", "cre ing mes fix poa"),
        *meant("near-miss-namespace", "storageMedium", "har"),
        ("unknown-term", None),  # hasRole: the role is the predicate
        ("premis-storage-type-missing", None),  # a path without contentLocationType
    ],
    "premis-rdf/fedora-fixity.rdf": [],
    "premis-rdf/unc-fedora6-binary.ttl": [],
    "premis-rdf/fedora4-binary.jsonld": NOTHING,
    "premis-rdf/ualberta-fixity.n3": NOTHING,
    "pcdm/fedora5-raven-file.ttl": LONE_FILE,
    "pcdm/fedora5-raven-whole.nt": LONE_FILE,
    "pcdm/fedora4-binary-description.ttl": NOTHING,
    "pcdm/fedora4-indirect-container.ttl": NOTHING,
    "pcdm/fedora4-indirect-object.ttl": NOTHING,
    "pcdm/fedora6-ocfl-container.nt": NOTHING,
    "pcdm/plastron-graph.ttl": NOTHING,
    "pcdm/ualberta-item.n3": NOTHING,
}


@pytest.mark.parametrize("name", EXPECTED)
def test_the_findings_are_the_real_mistakes(name, shared):
    found = [
        (
            f.rule,
            re.sub(r" \(<.*>\)", "", f.suggestion)
            if re.sub(r" \(<.*>\)", "", f.suggestion).startswith("did you mean")
            else None,
        )
        for f in validate(shared / "corpus" / name).findings
    ]
    assert sorted(found, key=str) == sorted(EXPECTED[name], key=str)


def test_the_engines_agree(shared):
    files = sorted((shared / "corpus" / "premis-rdf").iterdir())
    assert validate(files, engine="pyshacl").findings == validate(files).findings
