import runpy
from types import SimpleNamespace

import pytest

from ewig_ontology.vocab import Stage, Status
from tests.samples import ROOT


@pytest.fixture
def built():
    """Fresh objects from the example script, and the keywords that every package needs."""
    objects = SimpleNamespace(**runpy.run_path(str(ROOT / "examples" / "build_package.py")))
    objects.basics = {
        "manifest": objects.manifest,
        "rights": objects.rights,
        "stage": Stage.BACKLOG,
        "status": Status.SUCCESS,
    }
    return objects
