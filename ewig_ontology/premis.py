"""Builders for PREMIS 3."""

from ewig_ontology.generated.premis import *  # noqa: F403
from ewig_ontology.generated.premis import __all__ as __all__
