"""Matches what a package's METS lists with the files that were delivered."""

import posixpath
import re
from collections import defaultdict
from typing import NamedTuple
from urllib.parse import unquote

from ewig_ontology.delivery.checksums import Claim
from ewig_ontology.delivery.layout import Package
from ewig_ontology.delivery.mets_xml import Element, parse_mets
from ewig_ontology.delivery.pages import Page, page_sequences
from ewig_ontology.delivery.problems import Log
from ewig_ontology.delivery.tree import Tree
from ewig_ontology.generated.vocab import Use
from ewig_ontology.rdf.sources import errors_in

_HEAD_BYTES = 8192
_METS_ROOT = rb"<(\w+:)?mets[\s>]"
_REMOTE = re.compile(r"(?!file:)([a-z][a-z\d+.-]+://|(urn|doi|hdl|ark|info):)", re.IGNORECASE)
_REMOTE_TYPES = ("ARK", "URN", "PURL", "HANDLE", "DOI")
_ABSOLUTE = re.compile(r"/|[A-Za-z]:/")

_ELSEWHERE = "not fetched, and their checksums are unverified"
_EMBEDDED = "embedded, packed or without a location, and their checksums are unverified"
_RESPELT = "found in another letter case or Unicode form"
_BY_TAIL = "listed by an absolute path, and matched by the end of that path"
_UNTYPED = "no CHECKSUMTYPE, so the length of the checksum decides"


class Listing(NamedTuple):
    claims: list[Claim]
    sequences: list[list[Page]]


def read_mets(tree: Tree, top: str, package: Package, format_iri: str, log: Log) -> Listing:
    """An empty listing if the package's metadata file is of another kind."""
    if not re.search(r"(?i)\bmets", format_iri) and not _looks_like_mets(tree, package.metadata):
        return Listing([], [])
    claims: list[Claim] = []
    sequences: list[list[Page]] = []
    listed: set[str] = set()
    has_files = False
    sources = [package.metadata]
    for source in sources:  # It grows by each METS file that one of them points to.
        root, notes = _parse(tree, source)
        matcher = _Matcher(tree, top, package, source, log)
        paths = matcher.match_all(root)
        sources += [path for path in matcher.further_mets(root) if path not in sources]
        if source == package.metadata:
            sequences = page_sequences(root, paths, notes)
        else:
            notes.append("its files were checked, but its structure is not carried over")
        log.notes += [f"{source}: {note}" for note in notes]
        for remark, names in matcher.remarks.items():
            log.note_all(f"{source}: {remark}", names)
        claims += matcher.claims
        listed |= matcher.listed
        has_files |= bool(root.all("file"))
    if has_files:
        unlisted = _content(package) - listed - set(sources)
        log.note_all(f"{package.metadata}: delivered but not listed", sorted(unlisted))
    return Listing(claims, sequences)


def _looks_like_mets(tree: Tree, path: str) -> bool:
    with tree.open(path) as file:
        head = file.read(_HEAD_BYTES).replace(b"\0", b"")
    return bool(re.match(rb"[\s\x80-\xff]*<", head) and re.search(_METS_ROOT, head))


def _parse(tree: Tree, path: str) -> tuple[Element, list[str]]:
    with errors_in(tree.place(path)):
        mets = parse_mets(tree.read(path))
    if not mets.root.children:
        mets.notes.append("this is not METS, so no file list or page order was read")
    if mets.has_wrapped_digests:
        mets.notes.append("the digests in its PREMIS metadata are unverified")
    return mets.root, mets.notes


def _content(package: Package) -> set[str]:
    return {path for path, use in package.files.items() if use is Use.INTELLECTUAL_ENTITY}


class _Matcher:
    def __init__(self, tree: Tree, top: str, package: Package, source: str, log: Log) -> None:
        self.tree = tree
        self.top = top
        self.package = package
        self.source = source
        self.log = log
        self.claims: list[Claim] = []
        self.remarks: defaultdict[str, list[str]] = defaultdict(list)
        self.listed: set[str] = set()
        self._origins: dict[str, str] = {}

    def match_all(self, root: Element) -> dict[str, str]:
        """The content file for each file ID that names one."""
        files = root.all("file")
        paths: dict[str, str] = {}
        content = _content(self.package)
        packed = {id(inner) for file in files for inner in file.all("file")}
        for file in files:
            locations = [child for child in file.children if child.name == "FLocat"]
            for path in self._match(file, locations, is_packed=id(file) in packed):
                if path in content:
                    paths.setdefault(file.get("ID"), path)
        for reference in filter(_address, root.all("mdRef")):
            # Without a checksum, this is often a key in a catalogue and no file's name.
            if reference.get("CHECKSUM") or self._resolve(_address(reference)):
                self._match(reference, [reference], is_packed=False)
        return paths

    def further_mets(self, root: Element) -> list[str]:
        """Those in the package. E-ARK lists each representation's files in a METS of its own."""
        found = []
        for address in map(_address, root.all("mptr")):
            path = self._resolve(address)
            if path and path in self.package.files and _looks_like_mets(self.tree, path):
                found.append(path)
            else:
                self.remarks["points to further METS, which is not read"].append(address)
        return list(dict.fromkeys(found))

    def _match(self, entry: Element, locations: list[Element], *, is_packed: bool) -> list[str]:
        """Several locations are copies of one file: one must be there, and each must be right."""
        locations = list(filter(_address, locations))
        local = [location for location in locations if not _is_remote(location)]
        found = []
        for location in locations:
            # A path that names a delivered file is one, whatever LOCTYPE says.
            if path := self._resolve(_address(location)):
                found.append(path)
                self._check(entry, path)
                if location is not entry:
                    self._check(location, path)
        if found:
            return found
        if is_packed or not locations or any(map(self._leads_into_file, local)):
            self.remarks[_EMBEDDED].append(entry.get("ID") or f"line {entry.line}")
        elif not local:
            self.remarks[_ELSEWHERE].append(_address(locations[0]))
        else:
            message = self._absence(_address(local[0]))
            place = self.tree.place(self.source)
            self.log.error("delivery-missing-file", message, place, local[0].line)
        return []

    def _check(self, entry: Element, path: str) -> None:
        self.listed.add(path)
        source, size = self.source, self.tree.files[path].size
        if digest := entry.get("CHECKSUM"):
            self.claims.append(Claim(path, entry.get("CHECKSUMTYPE"), digest, source, entry.line))
            self.remarks[_UNTYPED] += [] if entry.get("CHECKSUMTYPE") else [path]
        stated = entry.get("SIZE")
        if stated and not re.fullmatch(rf"\+?0*{size}", stated):
            message = f"the size is {size} bytes, but {source}:{entry.line} gives {stated}"
            self.log.error("delivery-size", message, self.tree.place(path))

    def _resolve(self, address: str) -> str | None:
        if _REMOTE.match(address):
            return None
        for spelling in _spellings(address):
            is_absolute = _ABSOLUTE.match(spelling)
            for wanted in self._tails(spelling) if is_absolute else [self._joined(spelling)]:
                path = self.tree.find(wanted)
                # One file cannot stand for both /max/1.jpg and /thumbs/1.jpg.
                if path and is_absolute and self._origins.setdefault(path, spelling) != spelling:
                    return None
                if path and path.startswith(self.top):
                    self.remarks[_BY_TAIL] += [path] if is_absolute else []
                    self.remarks[_RESPELT] += [path] if path != wanted else []
                    return path
        return None

    def _leads_into_file(self, location: Element) -> bool:
        """HathiTrust lists the members of an archive as `book.zip/1.jp2`."""
        archive = re.match(r"(?i)(.+\.(zip|tar|tgz|gz|7z))/", _address(location))
        return bool(archive and self._resolve(archive[1]))

    def _joined(self, relative: str) -> str:
        folder = posixpath.dirname(self.source)
        return posixpath.normpath(posixpath.join(folder, relative))

    def _tails(self, absolute: str) -> list[str]:
        """The path is one on the producer's machine. Its end may be a path in the package."""
        parts = posixpath.normpath(absolute).lstrip("/").split("/")
        return [self.package.folder + "/".join(parts[start:]) for start in range(len(parts))]

    def _absence(self, address: str) -> str:
        spelling = _spellings(address)[-1]
        path = self._joined(spelling)
        if _ABSOLUTE.match(spelling) or path.startswith("../") or not path.startswith(self.top):
            return f"{address} lies outside the delivery, and is not read"
        return f"{address} {self.tree.absence(path)}"


def _address(location: Element) -> str:
    return location.get("href") or location.get("LOCREF")


def _is_remote(location: Element) -> bool:
    return location.get("LOCTYPE") in _REMOTE_TYPES or bool(_REMOTE.match(_address(location)))


def _spellings(address: str) -> list[str]:
    """Some producers write a URL and some a path, whatever LOCTYPE says."""
    path = re.sub(r"(?i)^file:(//(?=\.|[^/]*$))?", "", address)
    forms = (path, unquote(path, errors="surrogateescape"), unquote(re.split("[?#]", path)[0]))
    return list(dict.fromkeys([*forms, *(form.replace("\\", "/") for form in forms)]))
