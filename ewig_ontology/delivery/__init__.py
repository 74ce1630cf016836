"""Describes a delivery, a folder or BagIt bag with a submission-manifest.txt, as EWIG RDF.

Needs the extra `delivery`.
"""

from ewig_ontology.delivery.describing import describe

__all__ = ["describe"]
