"""Finds the manifest in a folder or bag, and sorts the files into packages and objects."""

import posixpath
import re
from collections import defaultdict
from typing import NamedTuple

from ewig_ontology.delivery.manifest import Manifest
from ewig_ontology.delivery.problems import Log, refusal
from ewig_ontology.delivery.tree import Tree, loose
from ewig_ontology.errors import ReadError
from ewig_ontology.generated.vocab import Use
from ewig_ontology.rdf.display import printable

MANIFEST_NAME = "submission-manifest.txt"
PAYLOAD = "data/"
_DOCUMENTATION = "submissiondocumentation/"
_LITTER = re.compile(r"(.*/)?(\.DS_Store|\._[^/]*|Thumbs\.db|desktop\.ini)", re.IGNORECASE)


class Top(NamedTuple):
    folder: str
    """Where the delivered files start: empty, or a path that ends in `/`."""
    manifest: str
    is_bag: bool


class Package(NamedTuple):
    name: str
    folder: str
    metadata: str
    files: dict[str, Use]


def find_top(tree: Tree) -> Top:
    is_bag = "bagit.txt" in tree.files or "bagit.txt" in tree.others
    places = [("", "")]
    if is_bag:
        inner = sorted({_subfolder(path, PAYLOAD) for path in tree.files} - {""})
        # Tools put a folder's content into a bag, or the folder itself.
        places = [(PAYLOAD, PAYLOAD), *((f, f) for f in inner if len(inner) == 1), (PAYLOAD, "")]
    for folder, home in places:
        if manifest := tree.find(home + MANIFEST_NAME):
            return Top(folder, manifest, is_bag)
    expected = places[0][1] + MANIFEST_NAME
    others = [path for path in tree.files if "submission-manifest" in loose(path)]
    hint = f"; there is {others[0]}" if others else ""
    raise ReadError(printable(f"{expected} {tree.absence(expected)}{hint}"), printable(tree.root))


def find_packages(tree: Tree, top: Top, manifest: Manifest, log: Log) -> list[Package]:
    metadata_name = posixpath.normpath(manifest.metadata_file.replace("\\", "/"))
    payload = PAYLOAD if top.is_bag else ""
    paths = [path for path in tree.files if path.startswith(payload) and path != top.manifest]
    by_folder = defaultdict(list)
    for path in paths:
        by_folder[_subfolder(path, top.folder)].append(path)

    packages = []
    if metadata := _metadata_in(tree, top.folder, metadata_name):
        inside = [path for path in paths if path.startswith(top.folder)]
        packages.append(_package(manifest.name, top.folder, metadata, inside))
        further = [path for path in inside if path.endswith(f"/{metadata_name}")]
        log.note_all(
            f"{metadata_name} lies at the top, so the delivery is one SIP; these are not read",
            [path for path in further if path != metadata],
        )
    else:
        for folder, inside in by_folder.items():
            if folder and (metadata := _metadata_in(tree, folder, metadata_name)):
                packages.append(_package(folder[len(top.folder) : -1], folder, metadata, inside))
    if not packages:
        absence = tree.absence(top.folder + metadata_name)
        cause = f"the MetadataFile {manifest.metadata_file} {absence}; no subfolder has it either"
        raise ReadError(printable(cause), printable(tree.root))

    placed = {path for package in packages for path in package.files}
    _account_for_rest(tree, [path for path in paths if path not in placed], metadata_name, log)
    log.note_all(
        "these SIPs hold no content file",
        [p.name for p in packages if Use.INTELLECTUAL_ENTITY not in p.files.values()],
    )
    return packages


def _subfolder(path: str, folder: str) -> str:
    """The folder's own subfolder that holds the path, or an empty text."""
    end = path.find("/", len(folder)) if path.startswith(folder) else -1
    return path[: end + 1]


def _metadata_in(tree: Tree, folder: str, name: str) -> str | None:
    found = tree.find(folder + name)
    return found if found and found.startswith(folder) else None


def _package(name: str, folder: str, metadata: str, paths: list[str]) -> Package:
    def use(path: str) -> Use:
        if path == metadata:
            return Use.METADATA_CONTAINER
        is_documentation = path[len(folder) :].casefold().startswith(_DOCUMENTATION)
        return Use.SUBMISSION_DOCUMENTATION if is_documentation else Use.INTELLECTUAL_ENTITY

    return Package(name, folder, metadata, {path: use(path) for path in paths})


def _account_for_rest(tree: Tree, outside: list[str], metadata_name: str, log: Log) -> None:
    if strays := [path for path in outside if not _LITTER.fullmatch(path)]:
        cause = (
            "these files belong to no SIP; move them into one, "
            f"or give each subfolder its {metadata_name}"
        )
        raise refusal(cause, strays, tree.root)
    log.notes += [
        f"{path} was left by a file manager outside any SIP; left out" for path in outside
    ]
    log.notes += [f"{path} is {kind}; left out" for path, kind in sorted(tree.others.items())]
    log.notes += [f"{path} is an empty folder; left out" for path in sorted(tree.empty_folders)]
