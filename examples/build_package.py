"""Builds the transfer that aip.ttl describes, and writes it to a file or to standard output."""

import sys
from datetime import UTC, date, datetime

from rdflib import URIRef

from ewig_ontology import dump
from ewig_ontology.idlc import HashFunction, StandardRights
from ewig_ontology.model import (
    ArchivalPackage,
    Contract,
    File,
    InformationObject,
    Organization,
    Person,
    ProvidedCHO,
    Proxy,
    RightsStatement,
    SubmissionManifest,
    TransferAggregation,
)
from ewig_ontology.premis import FileFormat, Fixity
from ewig_ontology.vocab import PcdmUse, RightsScope, Stage, Status, Use

library = Organization(
    identifier="DE-0000", name="Stadtbücherei Musterstadt", email="archiv@example.org"
)
contact = Person(
    family_name="Mustermann",
    given_name="Erika",
    email="leitung@example.org",
    job_title="Leitung",
    works_for=library,
)
curator = Person(
    family_name="Mustermann",
    given_name="Max",
    email="digitalisierung@example.org",
    works_for=library,
)
manifest = SubmissionManifest(
    identifier="stadtplaene",
    publisher=library,
    publisher_name="Stadtbücherei Musterstadt",
    contract=Contract(
        identifier="0042", contributors=[library], start_date=date(2024, 1, 1), size=5 * 10**12
    ),
    creator=contact,
    creator_name="Mustermann, Erika",
    contributor=curator,
    contributor_name="Mustermann, Max",
    metadata_file="mets.xml",
    metadata_file_format="http://www.loc.gov/METS/",
)
rights = RightsStatement(
    rights=StandardRights.IN_COPYRIGHT,
    license=URIRef("https://creativecommons.org/licenses/by/4.0/"),
    access_rights=RightsScope.PUBLIC,
    rights_holders=[library],
)

transfer = TransferAggregation(
    manifest=manifest, rights=rights, stage=Stage.PRE_INGEST, status=Status.SUCCESS
)
package = ArchivalPackage(
    member_of=transfer,
    ie_name="plan-1908",
    manifest=manifest,
    rights=rights,
    stage=Stage.STORAGE,
    status=Status.SUCCESS,
    date_submitted=datetime(2025, 3, 3, 9, 15, tzinfo=UTC),
    date_accepted=date(2025, 3, 4),
    size=14_000_000,
    submission_size="14MB",
)
entity = InformationObject(
    member_of=package,
    use=Use.INTELLECTUAL_ENTITY,
    aggregated_cho=ProvidedCHO(titles=[{"de": "Übersichtsplan 1908"}]),
)
scan = File(
    file_of=entity,
    uses=[PcdmUse.ORIGINAL_FILE],
    original_name="plan-1908/0001.tif",
    size=14_000_000,
    formats=[FileFormat(label="Tagged Image File Format")],
    fixity=[
        Fixity(
            algorithm=HashFunction.SHA256,
            digest="9f86d081884c7d659a2feaa0c55ad015a3bf4f1b2b0b822cd15d6c15b0f00a08",
        )
    ],
)
entity.structure.append(Proxy(proxy_for=scan, proxy_in=entity))

if __name__ == "__main__":
    dump(transfer, sys.argv[1] if len(sys.argv) > 1 else "-")
