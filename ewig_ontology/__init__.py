"""Build, validate and convert RDF in the EWIG digital preservation data model."""

from importlib import import_module
from typing import TYPE_CHECKING

from ewig_ontology.errors import EwigError

if TYPE_CHECKING:
    from ewig_ontology._storage import dump, load, to_graph
    from ewig_ontology.objects.document import Document
    from ewig_ontology.objects.minting import iri_base
    from ewig_ontology.objects.resource import Resource
    from ewig_ontology.validation.batch import validate_each
    from ewig_ontology.validation.findings import Finding, Report
    from ewig_ontology.validation.run import validate

    __version__: str

__all__ = [
    "Document",
    "EwigError",
    "Finding",
    "Report",
    "Resource",
    "dump",
    "iri_base",
    "load",
    "to_graph",
    "validate",
    "validate_each",
]

# Each name is imported on first use, so that the command starts fast and the compiler can run
# before anything is generated.
_HOMES = {
    "Document": "objects.document",
    "Finding": "validation.findings",
    "Report": "validation.findings",
    "Resource": "objects.resource",
    "dump": "_storage",
    "iri_base": "objects.minting",
    "load": "_storage",
    "to_graph": "_storage",
    "validate": "validation.run",
    "validate_each": "validation.batch",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name == "__version__":
            metadata = import_module("importlib.metadata")
            installed = metadata.distributions(name="ewig-ontology")
            return next((distribution.version for distribution in installed), "0+unknown")
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return __all__
