"""Takes the file list and the structure maps from METS 1 or 2."""

from dataclasses import dataclass, field
from xml.parsers import expat

from ewig_ontology.rdf.readers.decoding import to_utf8
from ewig_ontology.rdf.readers.xml_text import clean_xml


@dataclass(slots=True)
class Element:
    name: str
    attributes: dict[str, str]
    """By local name in upper case, without empty ones."""
    line: int
    children: list["Element"] = field(default_factory=list)

    def get(self, attribute: str) -> str:
        return self.attributes.get(attribute.upper(), "")

    def all(self, *names: str) -> list["Element"]:
        """Those of these names at any depth, in document order."""
        found = []
        for child in self.children:
            found += [child, *child.all(*names)] if child.name in names else child.all(*names)
        return found


@dataclass
class Mets:
    root: Element
    """Holds the document's `mets` elements, if any, without the metadata that they wrap."""
    notes: list[str]
    has_wrapped_digests: bool = False


def parse_mets(data: bytes) -> Mets:
    """Raises ReadError if the XML is not well formed. No external entity or DTD is read."""
    data, notes = to_utf8(data)
    data, _ = clean_xml(data)
    mets = Mets(Element("", {}, 0), notes)
    parser = expat.ParserCreate(namespace_separator=" ")
    # None stands for an element that is passed over.
    open_elements: list[Element | None] = []
    kept = [mets.root]

    def start(tag: str, attributes: dict[str, str]) -> None:
        name, element = _local(tag), None
        if kept[-1].name == "xmlData":
            # PREMIS, and Rosetta's rendering of it.
            is_digest = name == "messageDigest" or attributes.get("id") == "fixityValue"
            mets.has_wrapped_digests |= is_digest
        elif name == "mets" or len(kept) > 1:
            values = {_local(k).upper(): v.strip() for k, v in attributes.items() if v.strip()}
            element = Element(name, values, parser.CurrentLineNumber)
            kept[-1].children.append(element)
            kept.append(element)
        open_elements.append(element)

    def end(_: str) -> None:
        if open_elements.pop():
            kept.pop()

    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.Parse(data, True)
    return mets


def _local(name: str) -> str:
    return name.rpartition(" ")[2]
