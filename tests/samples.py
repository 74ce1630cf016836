"""The valid example, and ways to edit and check it."""

import csv
from pathlib import Path

from ewig_ontology import validate

ROOT = Path(__file__).parent.parent
CONFORMANCE = ROOT / "tests" / "data" / "conformance"
EXAMPLE = ROOT / "examples" / "aip.ttl"
BASE = EXAMPLE.read_text(encoding="utf-8")
PREFIXES = "".join(line for line in BASE.splitlines(keepends=True) if line.startswith("@prefix"))
ID = "https://archive.example.org/id/"

with (CONFORMANCE / "expected.tsv").open(encoding="utf-8") as file:
    CASES = list(csv.DictReader(file, delimiter="\t"))


def edited(*pairs, add=""):
    """The example with each old text replaced, once, by the new text after it."""
    text = BASE
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old in text, old
        text = text.replace(old, new, 1)
    return text + add


def write(folder, text, name="data.ttl"):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return path


def check(folder, text, **options):
    return validate(write(folder, text), **options)


def rules(report):
    return sorted(finding.rule for finding in report.findings)


def line_of(text, part):
    return text[: text.index(part)].count("\n") + 1
