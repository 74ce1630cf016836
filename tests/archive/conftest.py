import pytest

from tests.archive.making import reloaded


@pytest.fixture(params=["built", "loaded"])
def form(request):
    """Gives a delivery as it was built, and again as a loaded Document."""
    return reloaded if request.param == "loaded" else lambda built: built
