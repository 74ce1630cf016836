"""Builders for the CIDOC CRM preservation model, and its activity types."""

from ewig_ontology.generated.crm import *  # noqa: F403
from ewig_ontology.generated.crm import __all__ as _builders
from ewig_ontology.generated.crm_vocab import ActivityType

__all__ = ["ActivityType"]
__all__ += _builders
