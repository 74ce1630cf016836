"""The RDF syntaxes that can be read and written."""

from enum import Enum


class Syntax(Enum):
    TURTLE = "turtle"
    TRIG = "trig"
    N_TRIPLES = "ntriples"
    N_QUADS = "nquads"
    RDF_XML = "rdfxml"
    JSON_LD = "jsonld"
