"""An rdflib namespace for each prefix. A term that does not exist is an error."""

from ewig_ontology.generated.namespaces import *  # noqa: F403
from ewig_ontology.generated.namespaces import __all__ as __all__
