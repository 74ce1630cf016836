"""`load`, `dump` and `to_graph`."""

from __future__ import annotations

import os
import warnings
from typing import TYPE_CHECKING

import ewig_ontology.generated.builders  # noqa: F401
from ewig_ontology._inputs import Data, StrPath, graph_of
from ewig_ontology._output import output_syntax, write_graph
from ewig_ontology.errors import InvalidDataError, InvalidValueError
from ewig_ontology.generated.schema import SCHEMA
from ewig_ontology.objects.document import Document
from ewig_ontology.objects.stored import StoredGraph
from ewig_ontology.phrases import counted
from ewig_ontology.rdf.graph import Graph
from ewig_ontology.validation.run import validate_graph

if TYPE_CHECKING:
    import rdflib

_ERRORS_QUOTED = 5


def load(data: Data, *, base: str | None = None) -> Document:
    """Read a file, a folder, several of them or an rdflib Graph, valid or not.

    Every triple is kept, and every literal as it was written. Relative IRIs resolve against `base`.
    """
    graph = graph_of(data, base=base)
    for note in dict.fromkeys(part.note for part in graph.unread):
        warnings.warn(note, stacklevel=2)
    return Document(StoredGraph(SCHEMA, graph))


def dump(
    data: Data, path: StrPath, *, syntax: str | None = None, allow_errors: bool = False
) -> None:
    """Write a document, or builder objects with all that they link to.

    The syntax follows the extension, unless `syntax` is one of turtle, trig, ntriples, nquads,
    rdfxml and jsonld. Data with errors raises InvalidDataError, unless `allow_errors` is set.
    If writing fails, a file that was at the path is still whole.
    """
    if not isinstance(path, str | os.PathLike):
        raise InvalidValueError(f"dump() takes the data and then a path, not {type(path).__name__}")
    chosen = output_syntax(path, syntax)
    graph = graph_of(data)
    if not allow_errors:
        _refuse_errors(graph, path)
    for note in write_graph(graph, path, chosen):
        warnings.warn(note, stacklevel=2)


def to_graph(data: Data) -> rdflib.Graph:
    """A document, or builder objects with all that they link to, as a new rdflib Graph."""
    from ewig_ontology.rdf.rdflib_bridge import to_rdflib

    return to_rdflib(graph_of(data), SCHEMA.prefixes())


def _refuse_errors(graph: Graph, path: StrPath) -> None:
    report = validate_graph(graph)
    if errors := report.errors:
        quoted = "".join(f"\n  {finding}" for finding in errors[:_ERRORS_QUOTED])
        more = "\n  …" if len(errors) > _ERRORS_QUOTED else ""
        raise InvalidDataError(
            f"{os.fspath(path)} was not written, as the data has {counted(len(errors), 'error')}:"
            f"{quoted}{more}\nPass allow_errors=True to write it all the same.",
            report,
        )
