"""The id.loc.gov preservation vocabularies and the rightsstatements.org statements, as enums."""

from ewig_ontology.generated.idlc import *  # noqa: F403
from ewig_ontology.generated.idlc import __all__ as __all__
