import pytest

from tests.compiler.projects import copy_core, copy_project


@pytest.fixture
def core(tmp_path):
    return copy_core(tmp_path / "core")


@pytest.fixture
def project(tmp_path):
    return copy_project(tmp_path / "project")
