"""The five EWIG vocabularies and the PCDM use classes, as enums."""

from ewig_ontology.generated.vocab import *  # noqa: F403
from ewig_ontology.generated.vocab import __all__ as __all__
