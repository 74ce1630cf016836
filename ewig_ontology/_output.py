"""Writes a graph with the model's prefixes and JSON-LD context."""

import os

from ewig_ontology._artefacts import json_ld_context
from ewig_ontology._inputs import StrPath
from ewig_ontology.errors import WriteError
from ewig_ontology.generated.schema import SCHEMA
from ewig_ontology.phrases import listing
from ewig_ontology.rdf.files import is_same_file, write_atomically
from ewig_ontology.rdf.graph import Graph
from ewig_ontology.rdf.syntaxes import Syntax, syntax_for
from ewig_ontology.rdf.writing import serialize


def output_syntax(path: StrPath, syntax: str | None = None) -> Syntax:
    """The named syntax, else that of the extension. Standard output gets Turtle."""
    if syntax is None:
        return Syntax.TURTLE if os.fspath(path) == "-" else syntax_for(path)
    try:
        return Syntax(syntax)
    except ValueError:
        known = listing(known.value for known in Syntax)
        raise WriteError(f"there is no syntax {syntax!r}: choose {known}") from None


def write_graph(graph: Graph, path: StrPath, syntax: Syntax) -> list[str]:
    """Returns notes on what the syntax could not hold."""
    for file in {part.file for part in graph.unread}:
        if is_same_file(file, path):
            raise WriteError(f"{file} is left as it is: part of it was not read, and would be lost")
    context = json_ld_context()
    write_atomically(path, serialize(graph, syntax, prefixes=SCHEMA.prefixes(), context=context))
    if graph.graph_names and not syntax.keeps_graph_names:
        return [
            f"{syntax.label} has no named graphs: every triple was written, but not the names "
            "of its graphs. Write TriG, N-Quads or JSON-LD to keep them"
        ]
    return []
