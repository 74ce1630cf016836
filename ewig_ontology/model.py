"""Builders for the EWIG data model."""

from ewig_ontology.generated.model import *  # noqa: F403
from ewig_ontology.generated.model import __all__ as __all__
