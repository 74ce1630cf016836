"""Build, validate and convert RDF in the EWIG data model."""
