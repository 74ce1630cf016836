"""Environments as entities of their own, and what each file needs to be rendered.

The four cases are those of Angela Dappert's "Proposed Data Model Changes for PREMIS 3.0". Give a
file name to write them as RDF.
"""

import sys

from rdflib import SKOS, URIRef

from ewig_ontology import Resource, dump
from ewig_ontology.idlc import EnvironmentCharacteristic, EnvironmentFunctionType, EventType
from ewig_ontology.premis import Dependency, Environment, File, FileFormat, needed_to_render

ID = "https://archive.example.org/id/"
PRONOM = "http://www.nationalarchives.gov.uk/pronom/"

# Ubuntu: two designations, a manual, and the disk image that the archive keeps. id.loc.gov has no
# term for installing, so the archive links one of its own to the nearest.
installing = Resource(
    iri=ID + "installing", extra={SKOS.prefLabel: "install", SKOS.related: EventType.EXECUTION}
)
ubuntu = Environment(
    iri="ark:/9999/b1",
    functions=[EnvironmentFunctionType.SOFTWARE, EnvironmentFunctionType.OPERATING_SYSTEM],
    labels=["Ubuntu"],
    versions=["12.10", "Quantal Quetzal"],
    notes=["32-bit version", "maintenance deadline: 2014-04"],
    dependencies=[
        Dependency(
            purposes=[installing],
            characteristic=EnvironmentCharacteristic.KNOWN_TO_WORK,
            is_documented_in=["https://wiki.ubuntu.com/QuantalQuetzal/TechnicalOverview"],
        )
    ],
)
ubuntu_image = File(
    iri="ark:/9999/c1",
    composition_level=0,
    size=726_970_368,
    formats=[FileFormat(label="application/x-iso9660-image")],
    represents=[ubuntu],
)

# Windows XP: three descriptions in registries, each with its role.
windows_xp = Environment(
    iri=ID + "windows-xp",
    functions=[EnvironmentFunctionType.SOFTWARE, EnvironmentFunctionType.OPERATING_SYSTEM],
    labels=["Windows XP Professional"],
    versions=["Service Pack 3"],
    registry_generalizations=[PRONOM + "x-sfw/8", "http://udfr.org/udfr/u1r2415"],
    registry_identifications=["http://gator1355.hostgator.com/~iipc/pwg/software.php?id=1006"],
)

# A Word file: it points to the registry's entry for the program, and repeats nothing of it.
word_file = File(
    iri=ID + "word-file",
    size=12_348,
    formats=[FileFormat(label="application/msword", version="97-2003")],
    dependencies=[
        Dependency(
            purposes=[EventType.RENDERING],
            characteristic=EnvironmentCharacteristic.RECOMMENDED,
            requires=[URIRef(PRONOM + "x-sfw/1")],
        )
    ],
)

# A PDF file: what PREMIS 2 embedded in it becomes a chain that other files can share.
processor = Environment(
    iri=ID + "pentium", functions=[EnvironmentFunctionType.PROCESSOR], labels=["Intel Pentium II"]
)
windows_nt = Environment(
    iri=ID + "windows-nt",
    functions=[EnvironmentFunctionType.OPERATING_SYSTEM],
    labels=["Windows NT"],
    versions=["5.0"],
    requires=[processor],
)
reader = Environment(
    iri=ID + "reader",
    functions=[EnvironmentFunctionType.RENDERER],
    labels=["Adobe Acrobat Reader"],
    versions=["6.1"],
    requires=[windows_nt],
)
fonts = Environment(
    iri=ID + "fonts",
    functions=[EnvironmentFunctionType.ANCILLARY],
    labels=["Mathematica 5.2 True Type math fonts"],
)
pdf_file = File(
    iri=ID + "pdf-file",
    formats=[FileFormat(label="Portable Document Format")],
    dependencies=[
        Dependency(
            purposes=[EventType.RENDERING],
            characteristic=EnvironmentCharacteristic.KNOWN_TO_WORK,
            requires=[reader, fonts],
        )
    ],
)

if __name__ == "__main__":
    for file in (word_file, pdf_file):
        print(f"{file.iri} needs")
        for need in needed_to_render(file):
            print(" ", need.labels[0] if isinstance(need, Environment) else need)
    if len(sys.argv) > 1:
        dump([ubuntu_image, windows_xp, word_file, pdf_file], sys.argv[1])
