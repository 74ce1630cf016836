"""PREMIS XML and METS to PREMIS 3 RDF (`reading`), and back to PREMIS 3 XML (`writing`)."""
