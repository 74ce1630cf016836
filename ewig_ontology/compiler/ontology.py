"""Emits the ontology and its vocabularies as one Turtle file."""

from ewig_ontology.compiler.sources import Sources, expand
from ewig_ontology.rdf.graph import Graph
from ewig_ontology.rdf.syntaxes import Syntax
from ewig_ontology.rdf.writing import serialize
from ewig_ontology.schema import Schema

_OWN_PREFIXES = ("ewig", "ewigvocab")


def emit_ontology(schema: Schema, sources: Sources) -> str:
    """Every source file that describes something under EWIG's own address, less profile keys."""
    graph = sources.graph
    own = tuple(schema.namespaces[prefix].iri for prefix in _OWN_PREFIXES)
    published = Graph()
    for origin in graph.origins:
        rows = range(origin.first_row, origin.first_row + origin.row_count)
        if rows and graph.subject_column[rows[0]].startswith(tuple(iri[:-1] for iri in own)):
            published.extend(
                (subject, predicate, value)
                for subject, predicate, value in map(graph.triple, rows)
                if not predicate.startswith(expand("p:")) and value != expand("p:Namespace")
            )
    prefixes = schema.prefixes() | {"vann": expand("vann:")}
    return b"".join(serialize(published, Syntax.TURTLE, prefixes=prefixes)).decode()
