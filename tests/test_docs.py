"""Runs every sample in the README and the written pages, each page in a folder of its own.

Python blocks share one namespace. In a console block each `$ ` line is run, and the lines under it
must match its output, with `...` for any text. A command with no lines under it must succeed.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.samples import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^( *)```(python|console)\n(.*?)^\1```", re.MULTILINE | re.DOTALL)


def blocks_of(page):
    for indent, language, body in BLOCK.findall(page.read_text(encoding="utf-8")):
        yield language, "".join(line.removeprefix(indent) for line in body.splitlines(True))


def run_console(block, folder):
    tools = f'ewig() {{ "{sys.executable}" -m ewig_ontology "$@"; }}; PATH="{Path(sys.executable).parent}:$PATH"'
    for step in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        command, expected = re.split(r"(?<!\\)\n", step, maxsplit=1)
        done = subprocess.run(
            ["bash", "-c", f"{tools}\n{command}"],
            cwd=folder,
            env=os.environ | {"PYTHONPATH": str(ROOT), "PYTHONUTF8": "1"},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )
        parts = (expected.strip() or "...").split("...")
        pattern = ".*".join(re.escape(part.strip()) for part in parts)
        assert re.fullmatch(pattern, done.stdout.strip(), re.DOTALL), f"$ {command}\n{done.stdout}"
        assert done.returncode == 0 or expected.strip(), f"$ {command}\n{done.stdout}"
        assert "Traceback" not in done.stdout


@pytest.mark.parametrize(
    "page", [p for p in PAGES if any(blocks_of(p))], ids=lambda page: page.name
)
def test_the_samples_run(page, tmp_path, monkeypatch):
    for folder in ("examples", "ontology", "vocabularies"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "sample"}
    for language, block in blocks_of(page):
        if language == "python":
            exec(compile(block, page.name, "exec"), names)
        else:
            run_console(block, tmp_path)
