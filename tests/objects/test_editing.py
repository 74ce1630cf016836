"""Any run of edits gives the graph that the same edits give on a plain set of triples."""

import copy
import pickle
import random

import pytest
import rdflib
from rdflib import RDF, Literal, URIRef

from ewig_ontology import load, to_graph
from ewig_ontology.model import File, InformationObject
from ewig_ontology.namespaces import EWIG, PCDM, PCDMUSE, RDFS, SKOS
from ewig_ontology.vocab import PcdmUse

USES = [PcdmUse.ORIGINAL_FILE, PcdmUse.THUMBNAIL_IMAGE, PcdmUse.TRANSCRIPT]


def one_way(triples):
    """Membership means the same whichever end states it."""
    return {(o, PCDM.fileOf, s) if p == PCDM.hasFile else (s, p, o) for s, p, o in triples}


class Run:
    def __init__(self, seed):
        self.random, self.count, self.removed = random.Random(seed), 0, []
        graph = rdflib.Graph()
        holders = [self.fresh() for _ in range(3)]
        for holder in holders:
            graph.add((holder, RDF.type, EWIG.InformationObject))
        for file in (self.fresh() for _ in range(4)):
            holder = self.random.choice(holders)
            links = [(file, PCDM.fileOf, holder), (holder, PCDM.hasFile, file)]
            graph += self.random.sample(links, self.random.randint(0, 2))
            graph += [(file, RDF.type, PCDM.File), (file, RDF.type, PCDMUSE.OriginalFile)]
            graph.add((self.random.choice(holders), RDFS.seeAlso, file))
        self.document, self.triples = load(graph), one_way(graph)

    def fresh(self):
        self.count += 1
        return URIRef(f"urn:x:{self.count}")

    def pick(self, cls):
        return self.random.choice(sorted(self.document.all(cls), key=lambda r: r.iri))

    def values(self, resource, predicate):
        return {o for s, p, o in self.triples if (s, p) == (resource.iri, predicate)}

    def put(self, resource, predicate, values):
        self.triples -= {(resource.iri, predicate, o) for o in self.values(resource, predicate)}
        self.triples |= {(resource.iri, predicate, value) for value in values}

    def step_label(self, file, holder):
        file.label = text = self.random.choice(["a", "b", None])
        self.put(file, SKOS.prefLabel, [Literal(text)] if text else [])

    def step_uses(self, file, holder):
        use = self.random.choice(USES)
        (file.uses.remove if use in file.uses else file.uses.append)(use)
        self.triples ^= {(file.iri, RDF.type, use.iri)}

    def step_extra(self, file, holder):
        kept = holder.extra.get(RDFS.seeAlso, ())[: self.random.randint(0, 2)]
        holder.extra[RDFS.seeAlso] = values = [*kept, self.random.choice([file, file.iri])]
        self.put(holder, RDFS.seeAlso, [getattr(value, "iri", value) for value in values])

    def step_move(self, file, holder):
        file.file_of = holder
        self.put(file, PCDM.fileOf, [holder.iri])

    def step_unlink(self, file, holder):
        self.document.add(file)
        if file in holder.files:
            holder.files.remove(file)
        else:
            file.file_of = None
        self.put(file, PCDM.fileOf, [])

    def step_append(self, file, holder):
        if not self.values(file, PCDM.fileOf):
            holder.files.append(file)
            self.put(file, PCDM.fileOf, [holder.iri])

    def step_build(self, file, holder):
        new = File(iri=self.fresh(), file_of=holder)
        self.triples |= {(new.iri, RDF.type, PCDM.File), (new.iri, PCDM.fileOf, holder.iri)}

    def step_remove(self, file, holder):
        gone = self.random.choice([file, file, holder])
        if len(self.document.all(File if gone is file else InformationObject)) > 1:
            own = {triple for triple in self.triples if triple[0] == gone.iri}
            self.document.remove(gone)
            self.triples -= own | {triple for triple in self.triples if triple[2] == gone.iri}
            self.removed = [(file, own)] if gone is file else []

    def step_restore(self, file, holder):
        if self.removed:
            gone, own = self.removed.pop()
            self.document.add(gone)
            self.triples |= own

    def step_duplicate(self, file, holder):
        ways = [copy.copy, copy.deepcopy, load, lambda d: pickle.loads(pickle.dumps(d))]
        self.document, self.removed = self.random.choice(ways)(self.document), []

    def step_read(self, file, holder):
        assert ({file.file_of.iri} if file.file_of else set()) == self.values(file, PCDM.fileOf)
        members = {s for s, p, o in self.triples if (p, o) == (PCDM.fileOf, holder.iri)}
        assert {member.iri for member in holder.files} == members
        linked = holder.extra.get(RDFS.seeAlso, ())
        assert {getattr(v, "iri", v) for v in linked} == self.values(holder, RDFS.seeAlso)


@pytest.mark.parametrize("seed", range(25))
def test_edits_agree_with_a_set_of_triples(seed):
    run, done = Run(seed), []
    steps = [name for name in dir(run) if name.startswith("step_")]
    for _ in range(40):
        done.append(run.random.choice(steps))
        getattr(run, done[-1])(run.pick(File), run.pick(InformationObject))
        assert one_way(to_graph(run.document)) == run.triples, done
        assert {resource.iri for resource in run.document} == {s for s, _, _ in run.triples}, done
