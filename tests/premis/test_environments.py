"""The environment examples, and what a file needs to be rendered."""

import runpy
from types import SimpleNamespace

import pytest
from rdflib import URIRef

from ewig_ontology import EwigError, dump, load, validate
from ewig_ontology.idlc import EnvironmentCharacteristic, EnvironmentFunctionType, EventType
from ewig_ontology.premis import Dependency, Environment, File, needed_to_render
from tests.premis.helpers import loaded
from tests.samples import ID, ROOT


@pytest.fixture(scope="module")
def example():
    return SimpleNamespace(**runpy.run_path(str(ROOT / "examples" / "environments.py")))


@pytest.fixture(scope="module")
def document(example, tmp_path_factory):
    path = tmp_path_factory.mktemp("environments") / "environments.ttl"
    dump([example.ubuntu_image, example.windows_xp, example.word_file, example.pdf_file], path)
    return load(path)


def names(needs):
    return [str(getattr(need, "iri", need)).removeprefix(ID) for need in needs]


def test_the_examples_have_no_finding(document):
    assert not validate(document, strict=True).findings


def test_ubuntu_has_two_designations_a_manual_and_an_image(document):
    (ubuntu,) = document["ark:/9999/c1"].represents
    assert type(ubuntu) is Environment
    assert sorted(ubuntu.versions) == ["12.10", "Quantal Quetzal"]
    (dependency,) = ubuntu.dependencies
    assert names(dependency.purposes) == ["installing"]
    assert "QuantalQuetzal" in dependency.is_documented_in[0]
    assert needed_to_render(ubuntu) == []


def test_windows_xp_has_three_registry_entries(document):
    windows = document.get(ID + "windows-xp", Environment)
    assert EnvironmentFunctionType.OPERATING_SYSTEM in windows.functions
    assert (len(windows.registry_generalizations), len(windows.registry_identifications)) == (2, 1)


def test_the_word_file_needs_what_the_registry_describes(example, document):
    for file in (example.word_file, document[ID + "word-file"]):
        assert needed_to_render(file) == [URIRef(example.PRONOM + "x-sfw/1")]


def test_the_pdf_file_needs_the_whole_chain(example, document):
    for file in (example.pdf_file, document[ID + "pdf-file"]):
        needs = names(needed_to_render(file))
        assert (sorted(needs[:2]), needs[2:]) == (["fonts", "reader"], ["windows-nt", "pentium"])


def test_a_long_circle_ends():
    chain = [Environment(functions=[EnvironmentFunctionType.SOFTWARE]) for _ in range(1500)]
    file = File(requires=[chain[0]])
    for environment, needed in zip(chain, [*chain[1:], file], strict=True):
        environment.requires = [needed, chain[0]]
    assert needed_to_render(file) == chain


def test_purpose_and_characteristic_choose_among_dependencies():
    least, best = EnvironmentCharacteristic.MINIMUM, EnvironmentCharacteristic.RECOMMENDED
    file = File(
        dependencies=[
            Dependency(purposes=[EventType.MODIFICATION], requires=[ID + "editor"]),
            Dependency(purposes=[EventType.RENDERING], characteristic=least, requires=[ID + "old"]),
            Dependency(purposes=[EventType.DISPLAYING], characteristic=best, requires=[ID + "new"]),
            Dependency(requires=[ID + "font"]),
        ]
    )
    assert needed_to_render(file) == [URIRef(ID + name) for name in ("old", "new", "font")]
    assert names(needed_to_render(file, characteristic=best)) == ["new", "font"]


def test_loaded_data_may_be_untyped_inverted_or_in_local_terms(tmp_path):
    document = loaded(
        tmp_path,
        """
        :file a pcdm:File ; relationshipSubType:hsp :page ;
            premis3:dependency [ premis3:purpose :viewing ; :needs :desktop ],
                [ premis3:purpose environmentPurpose:ren ; relationshipSubType:req :font ],
                [ premis3:purpose environmentPurpose:edt ; relationshipSubType:req :editor ] .
        :viewing skos:broader eventType:ren .
        :needs rdfs:subPropertyOf relationshipSubType:req .
        :desktop a premis3:IntellectualEntity ; relationshipSubType:hsp :viewer .
        :viewer premis3:dependency [ premis3:purpose eventType:exe ; relationshipSubType:idp :system ],
            [ premis3:purpose eventType:cop ; relationshipSubType:req :compiler ] .
        :machine a environmentFunctionType:har ; relationshipSubType:irq :system .
        """,
    )
    file = document[ID + "file"]
    assert names(needed_to_render(file)) == ["desktop", "font", "viewer", "system", "machine"]
    document[ID + "machine"].is_required_by = []
    document[ID + "desktop"].requires.append(ID + "mouse")
    assert names(needed_to_render(file)) == ["desktop", "font", "mouse", "viewer", "system"]


def test_anything_but_an_object_is_refused():
    with pytest.raises(EwigError, match="takes an object"):
        needed_to_render(ID + "file")
