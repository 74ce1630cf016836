"""Reads the manifests of a BagIt bag, and checks that the bag is complete.

The bagit package is not used for this: it opens tag files through links, and passes over manifest
lines that it cannot read.
"""

import posixpath
import re
from collections.abc import Iterator
from urllib.parse import unquote

from ewig_ontology.delivery.checksums import Claim
from ewig_ontology.delivery.layout import PAYLOAD, Top
from ewig_ontology.delivery.problems import Log
from ewig_ontology.delivery.tree import Tree, loose
from ewig_ontology.errors import ReadError
from ewig_ontology.phrases import counted
from ewig_ontology.rdf.display import excerpt, printable
from ewig_ontology.rdf.readers.decoding import wide_or_marked_encoding

_MANIFEST = re.compile(r"(tag)?manifest-([^/]+)\.txt", re.IGNORECASE)
_MANIFEST_LINE = re.compile(r"\s*(\S+)[ \t]+(.+)")


def read_bag(tree: Tree, top: Top, log: Log) -> list[Claim]:
    """The checksums of the files that are there. Whatever else is wrong goes into the log."""
    bag = _Bag(tree, log)
    manifests = [found for found in map(_MANIFEST.fullmatch, tree.files) if found]
    if all(found[1] for found in manifests):
        log.error("delivery-bag", "the bag has no payload manifest", tree.place("bagit.txt"))
    claims = {found[0]: list(bag.claims(found[0], found[2])) for found in manifests}
    bag.check_all_listed({m[0]: {c.path for c in claims[m[0]]} for m in manifests if not m[1]})
    bag.check_oxum()
    log.note_all(
        "the bag's own files are not described",
        [path for path in tree.files if not path.startswith(PAYLOAD) and path != top.manifest],
    )
    return [claim for listed in claims.values() for claim in listed]


class _Bag:
    def __init__(self, tree: Tree, log: Log) -> None:
        self.tree = tree
        self.log = log
        self.payload = [path for path in tree.files if path.startswith(PAYLOAD)]
        for path, kind in tree.others.items():
            if _MANIFEST.fullmatch(path) or path == "bagit.txt":
                raise ReadError(f"this is {kind}", printable(tree.place(path)))
        self.encoding = "utf-8"
        self.encoding = self._tag("bagit.txt", "Tag-File-Character-Encoding") or "utf-8"
        self.to_fetch = {line.split(None, 2)[-1] for _, line in self._lines("fetch.txt")}

    def claims(self, manifest: str, algorithm: str) -> Iterator[Claim]:
        place, respelt = self.tree.place(manifest), []
        for number, line in self._lines(manifest):
            entry = _MANIFEST_LINE.fullmatch(line)
            if entry is None:
                cause = f'"{excerpt(line)}" is not a checksum followed by a path'
                raise ReadError(cause, printable(place), number)
            digest, listed = entry.groups()
            spellings = _spellings(listed)
            if path := next(filter(None, map(self.tree.find, spellings)), None):
                respelt += [] if path in spellings else [path]
                yield Claim(path, algorithm, digest, manifest, number)
            else:
                self.log.error("delivery-missing-file", self._absence(listed), place, number)
        self.log.note_all(f"{manifest} has these in another letter case or Unicode form", respelt)

    def check_all_listed(self, listed: dict[str, set[str]]) -> None:
        # Before version 1.0, a file had to be in only one of the manifests.
        one_is_enough = (self._tag("bagit.txt", "BagIt-Version") or "").startswith("0.")
        for path in self.payload:
            lacking = [manifest for manifest, paths in listed.items() if path not in paths]
            if lacking and not (one_is_enough and len(lacking) < len(listed)):
                message = f"this file is in the bag, but not in {', '.join(lacking)}"
                self.log.error("delivery-unlisted-file", message, self.tree.place(path))

    def check_oxum(self) -> None:
        """It shows a file that was lost together with its line in the manifest."""
        oxum = self._tag("bag-info.txt", "Payload-Oxum")
        size, count = sum(self.tree.files[path].size for path in self.payload), len(self.payload)
        if oxum and not re.fullmatch(rf"0*{size}\.0*{count}", oxum):
            actual = f"{counted(size, 'byte')} in {counted(count, 'file')}"
            message = f"Payload-Oxum is {excerpt(oxum)}, but the bag holds {actual}"
            self.log.error("delivery-bag", message, self.tree.place("bag-info.txt"))

    def _absence(self, listed: str) -> str:
        if posixpath.normpath(listed.replace("\\", "/")).startswith(("/", "../", "~")):
            return f"{listed} lies outside the bag, and is not read"
        if listed in self.to_fetch:
            return f"{listed} is missing; fetch.txt names it, but nothing is fetched"
        return f"{listed} {self.tree.absence(listed)}"

    def _tag(self, path: str, label: str) -> str | None:
        pairs = (line.partition(":") for _, line in self._lines(path))
        return next((v.strip() for k, _, v in pairs if loose(k.rstrip()) == loose(label)), None)

    def _lines(self, path: str) -> list[tuple[int, str]]:
        if path not in self.tree.files:
            return []
        data = self.tree.read(path)
        encoding = wide_or_marked_encoding(data) or (
            "utf-8" if path == "bagit.txt" else self.encoding
        )
        try:
            # A name that is not in that encoding may still be a file's name, byte for byte.
            text = data.decode(encoding, "surrogateescape").removeprefix("\ufeff")
        except (LookupError, ValueError):
            cause = f"cannot be read as {excerpt(encoding)}, which bagit.txt declares"
            raise ReadError(cause, printable(self.tree.place(path))) from None
        lines = enumerate(re.split(r"\r\n|\r|\n", text), 1)
        return [(number, line) for number, line in lines if line.strip() and line[0] != "#"]


def _spellings(listed: str) -> list[str]:
    """The standard escapes only CR, LF and `%`. Tools escape less or more, or add md5sum's `*`."""
    listed = listed.removeprefix("*")
    forms = (
        re.sub("(?i)%(0A|0D|25)", lambda code: unquote(code[0]), listed),
        re.sub("(?i)%(0A|0D)", lambda code: unquote(code[0]), listed),
        listed,
        unquote(listed),
        listed.replace("\\", "/").rstrip(),
    )
    return list(map(posixpath.normpath, dict.fromkeys(forms)))
