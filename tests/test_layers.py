"""Imports point one way, also those inside functions."""

import ast

from tests.samples import ROOT

PACKAGE = ROOT / "ewig_ontology"

# From the bottom up. A part may import from its own layer and from those below it.
LAYERS = [
    {"errors", "_extras", "_artefacts"},
    {"rdf"},
    {"schema", "phrases"},
    {"objects"},
    {"generated"},
    {"delivery", "conversion", "archive", "validation"},
    {"cli", "__main__"},
]
FEATURES = 5
"""The layer of every part that is not listed."""


def names_imported(node):
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        assert node.level == 0, "imports are absolute"
        yield from (f"{node.module}.{alias.name}" for alias in node.names)
    for_type_checkers = isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"
    for child in node.orelse if for_type_checkers else ast.iter_child_nodes(node):
        yield from names_imported(child)


def imports():
    """The file, its part of the package, and a part that it imports."""
    for path in sorted(PACKAGE.rglob("*.py")):
        file = path.relative_to(PACKAGE)
        for name in names_imported(ast.parse(path.read_text(encoding="utf-8"))):
            if name.startswith("ewig_ontology."):
                yield file.as_posix(), file.parts[0].removesuffix(".py"), name.split(".")[1]


def layer(part):
    return next((n for n, parts in enumerate(LAYERS) if part in parts), FEATURES)


def test_no_part_imports_from_a_layer_above_it():
    found = set(imports())
    assert ("objects/stored.py", "objects", "rdf") in found
    assert {(file, used) for file, part, used in found if layer(used) > layer(part)} == set()


def test_nothing_leads_from_the_compiler_to_generated_code():
    uses, reached = {(part, used) for _, part, used in imports()}, {"compiler"}
    while further := {used for part, used in uses if part in reached} - reached:
        reached |= further
    assert "rdf" in reached
    assert "generated" not in reached
