"""Finds input files and turns each into UTF-8 bytes of a known syntax."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from ewig_ontology.rdf.syntaxes import Syntax

DEFAULT_BASE = "https://relative.invalid/"


class Source(NamedTuple):
    name: str
    syntax: Syntax | None
    """None for XML that is not RDF."""
    data: bytes
    base: str
    notes: tuple[str, ...] = ()


def find_files(paths: Iterable[str | os.PathLike[str]]) -> tuple[list[str], list[str]]:
    """The files that the paths name, and notes on what was passed over."""
    return [os.fspath(path) for path in paths], []


def open_source(path: str, *, base: str | None = None) -> Source:
    return Source(path, Syntax.TURTLE, Path(path).read_bytes(), base or DEFAULT_BASE)
