"""The progress bar and the findings on one screen."""

import os
import re
import subprocess
import sys
from contextlib import suppress

import pytest

from tests.samples import ROOT, edited, write


def test_findings_never_land_in_the_line_of_the_progress_bar(tmp_path):
    screen, terminal = pytest.importorskip("pty").openpty()
    path = write(tmp_path, edited("stage:storage", "stage:stored"))
    command = [sys.executable, "-m", "ewig_ontology", "validate", "--each", path]
    environment = {"TERM": "xterm", "PYTHONUTF8": "1"}
    shown = b""
    with subprocess.Popen(command, cwd=ROOT, env=environment, stdout=terminal, stderr=terminal):
        os.close(terminal)
        with suppress(OSError):  # how Linux ends the output
            while chunk := os.read(screen, 4096):
                shown += chunk
    os.close(screen)

    assert b"Checking" in shown
    erased = (line.rpartition("\x1b[2K")[2] for line in shown.decode().split("\r\n"))
    lines = [re.sub(r"\x1b\[[0-9;?]*[A-Za-z]", "", line) for line in erased]
    [finding] = [line for line in lines if "[package-stage]" in line]
    assert finding.startswith(f"{path}:")
    assert "Files that conform: 0 of 1." in lines
