"""Small archives, as builder objects and as Turtle."""

import tempfile
from datetime import date
from pathlib import Path
from types import SimpleNamespace

import rdflib

from ewig_ontology import load, model, to_graph
from ewig_ontology.idlc import StandardRights
from ewig_ontology.vocab import PcdmUse, RightsScope, Stage, Status, Use

EXAMPLE = Path(__file__).parents[2] / "examples" / "aip.ttl"
ID = "https://archive.example.org/id/"
BY = "https://creativecommons.org/licenses/by/4.0/"
PUBLIC, LICENSE, INSTITUTION = RightsScope.PUBLIC, RightsScope.LICENSE, RightsScope.INSTITUTION
AIC = (
    "a ewig:InformationPackage, pcdm:Collection ; ewig:type packagetype:AIC ; "
    "ewig:submissionManifest :manifest ; ewig:stage stage:backlog ; ewig:status status:success"
)
CLOSED = f"""
:closed a ewig:RightsStatement, dcterms:RightsStatement ; dcterms:license <{BY}> ;
    dcterms:rights <http://rightsstatements.org/vocab/InC/1.0/> ;
    dcterms:accessRights rightsscope:public ; pcdmrights:rightsOverride rightsscope:institution .
"""


def example_text(more="", *replacements):
    text = EXAMPLE.read_text(encoding="utf-8")
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new)
    return text + "\n" + more


def example(more="", *replacements):
    """The example as a Document, with further Turtle and with some of its text replaced."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "example.ttl")
        path.write_text(example_text(more, *replacements), encoding="utf-8")
        return load(path)


def statement(access=PUBLIC, override=None, until=None, license=BY):
    return model.RightsStatement(
        rights=StandardRights.IN_COPYRIGHT,
        license=rdflib.URIRef(license),
        access_rights=access,
        rights_override=override,
        rights_override_expiration=until,
    )


def manifest(name="maps", contract=None, **fields):
    contract = contract or model.Contract(
        identifier="0042", contributors=[ID + "org"], start_date=date(2024, 1, 1), size=1000
    )
    return model.SubmissionManifest(
        identifier=name,
        contract=contract,
        publisher=ID + "org",
        publisher_name="Library",
        creator=ID + "contact",
        creator_name="Contact",
        contributor=ID + "curator",
        contributor_name="Curator",
        metadata_file="mets.xml",
        metadata_file_format="http://www.loc.gov/METS/",
        **fields,
    )


def package(kind, manifest, **fields):
    defaults = {"rights": statement(), "stage": Stage.QUARANTINE, "status": Status.PROCESSING}
    if kind in (model.SubmissionPackage, model.ArchivalPackage):
        defaults["ie_name"] = "plan"
    return kind(manifest=manifest, **(defaults | fields))


def delivery(**manifest_fields):
    """A transfer with one SIP, object and file, all public."""
    record = manifest(**manifest_fields)
    transfer = package(model.TransferAggregation, record)
    sip = package(model.SubmissionPackage, record, member_of=transfer)
    entity = model.InformationObject(member_of=sip, use=Use.INTELLECTUAL_ENTITY)
    file = model.File(file_of=entity, uses=[PcdmUse.ORIGINAL_FILE])
    return SimpleNamespace(
        data=transfer,
        manifest=record,
        contract=record.contract,
        transfer=transfer,
        sip=sip,
        entity=entity,
        file=file,
    )


def reloaded(built):
    """The same names, for the objects of a Document."""
    document = load(to_graph(built.data))
    objects = {name: document[value.iri] for name, value in vars(built).items() if name != "data"}
    return SimpleNamespace(data=document, **objects)
