import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture
def delivery(tmp_path):
    """A copy of the example delivery."""
    return shutil.copytree(ROOT / "examples/delivery", tmp_path / "delivery")
