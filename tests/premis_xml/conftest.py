import pytest
from lxml import etree


@pytest.fixture(scope="session")
def schema(shared):
    return etree.XMLSchema(etree.parse(shared / "reference/xsd/premis-v3-0.xsd"))
