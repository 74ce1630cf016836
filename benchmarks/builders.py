"""Building, `dump` and `load` against rdflib: `python -m benchmarks.builders [FILES]`."""

import runpy
import sys
from hashlib import sha256
from uuid import uuid4

from benchmarks.harness import ROOT, judge, measure, measure_python, show, workspace

FILES_PER_OBJECT = 10
LOAD = "import sys, ewig_ontology.model as m, ewig_ontology as e; e.load(sys.argv[1]).all(m.File)"
PARSE = "import sys, rdflib; print(len(rdflib.Graph().parse(sys.argv[1])))"
COUNT = "import pyoxigraph, sys; print(sum(1 for _ in pyoxigraph.parse(path=sys.argv[1])))"


def with_builders(files: int, path: str) -> None:
    """`dump` also validates all of it."""
    from ewig_ontology import dump
    from ewig_ontology.idlc import HashFunction
    from ewig_ontology.model import File, InformationObject
    from ewig_ontology.premis import Fixity
    from ewig_ontology.vocab import PcdmUse, Use

    example = runpy.run_path(str(ROOT / "examples" / "build_package.py"))
    package, formats = example["package"], example["scan"].formats
    for number in range(files):
        if number % FILES_PER_OBJECT == 0:
            entity = InformationObject(member_of=package, use=Use.INTELLECTUAL_ENTITY)
        File(
            file_of=entity,
            uses=[PcdmUse.ORIGINAL_FILE],
            original_name=f"{number}.tif",
            size=number,
            formats=formats,
            fixity=[Fixity(algorithm=HashFunction.SHA256, digest=_digest(number))],
        )
    dump(package, path)


def with_rdflib(files: int, path: str) -> None:
    from rdflib import RDF, XSD, Graph, Literal, URIRef

    from ewig_ontology import namespaces as ns

    graph = Graph().parse(ROOT / "examples" / "aip.ttl")
    package, tiff = (URIRef(f"https://archive.example.org/id/{name}") for name in ("aip", "tiff"))
    graph.add(
        (
            graph.value(None, RDF.type, ns.PCDM.File),
            ns.PCDM.fileOf,
            graph.value(package, ns.PCDM.hasMember),
        )
    )
    # Looked up once, so that only rdflib's own work is timed.
    a, value, long = RDF.type, RDF.value, XSD.long
    member_of, has_member, file_of, has_file = (
        ns.PCDM[name] for name in ("memberOf", "hasMember", "fileOf", "hasFile")
    )
    name, size, fixity = (ns.PREMIS3[name] for name in ("originalName", "size", "fixity"))
    of_object = [(a, ns.EWIG.InformationObject), (a, ns.PCDM.Object), (member_of, package)]
    of_object.append((ns.EWIG.use, ns.USE.intellectualEntity))
    of_file = [(a, ns.PCDM.File), (a, ns.PREMIS3.File), (a, ns.PCDMUSE.OriginalFile)]
    of_file.append((ns.DCTERMS.format, tiff))
    of_digest = [(a, ns.PREMIS3.Fixity), (a, ns.HASH.sha256)]

    def describe(*statements: tuple[URIRef, URIRef | Literal]) -> URIRef:
        node = URIRef(uuid4().urn)
        for predicate, term in statements:
            graph.add((node, predicate, term))
        return node

    for number in range(files):
        if number % FILES_PER_OBJECT == 0:
            entity = describe(*of_object)
            graph.add((package, has_member, entity))
        file = describe(
            *of_file,
            (file_of, entity),
            (name, Literal(f"{number}.tif")),
            (size, Literal(number, datatype=long)),
            (fixity, describe(*of_digest, (value, Literal(_digest(number))))),
        )
        graph.add((entity, has_file, file))
    graph.serialize(path)


def _digest(number: int) -> str:
    return sha256(b"%d" % number).hexdigest()


def compare(files: int) -> None:
    with workspace() as folder:
        ours_path, their_path = folder / "ours.ttl", folder / "rdflib.ttl"
        run = (sys.executable, "-m", "benchmarks.builders", files)
        ours = show(f"{files:,} files: builders and dump", measure(*run, "builders", ours_path))
        theirs = show("rdflib: add and serialize", measure(*run, "rdflib", their_path))
        if measure_python(COUNT, ours_path).output != measure_python(COUNT, their_path).output:
            sys.exit("the two did not write the same number of triples")
        judge("Times faster than rdflib", theirs.seconds / ours.seconds, at_least=3)
        ours = show("load, with an object for each file", measure_python(LOAD, ours_path))
        theirs = show("rdflib: parse", measure_python(PARSE, ours_path))
        judge("Times faster than rdflib", theirs.seconds / ours.seconds, at_least=3)


if __name__ == "__main__":
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 100_000
    if len(sys.argv) > 2:
        {"builders": with_builders, "rdflib": with_rdflib}[sys.argv[2]](count, sys.argv[3])
    else:
        compare(count)
