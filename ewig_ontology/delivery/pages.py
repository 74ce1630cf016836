"""Finds the page order in a METS structure map."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ewig_ontology.delivery.mets_xml import Element


class Page(NamedTuple):
    path: str
    label: str | None


def page_sequences(root: Element, paths: Mapping[str, str], notes: list[str]) -> list[list[Page]]:
    """One sequence for each file group, such as the images and their OCR texts.

    `paths` has the delivered file for each file ID.
    """
    maps = [found for found in root.all("structMap") if _file_ids(found)]
    physical = [found for found in maps if found.get("TYPE").casefold() == "physical"]
    if not maps:
        return []
    groups = dict(_groups(root, ""))
    group_ids = {group.get("ID") for group in root.all("fileGrp")}
    sequences = defaultdict(list)
    for division in _pages((physical or maps)[0]):
        seen: Counter[str] = Counter()
        for file_id in _file_ids(division):
            if file_id in group_ids:
                continue  # E-ARK points to whole groups, which have no order.
            if file_id not in groups:
                notes.append(
                    f"line {division.line} points to the file {file_id}, which is not listed"
                )
                continue
            group = groups[file_id]
            seen[group] += 1
            if file_id in paths:
                sequences[group, seen[group]].append(Page(paths[file_id], _label(division)))
    return list(sequences.values())


def _groups(parent: Element, use: str) -> Iterator[tuple[str, str]]:
    """Each file's ID with the USE of its group. Some METS has a group for each page instead."""
    for child in parent.children:
        if child.name == "file":
            yield child.get("ID"), use or child.get("USE")
        yield from _groups(child, use + child.get("USE") if child.name == "fileGrp" else use)


def _pages(parent: Element) -> Iterator[Element]:
    divisions = [child for child in parent.children if child.name == "div"]
    if all(re.fullmatch(r"[+-]?\d{1,18}", d.get("ORDER")) for d in divisions if d.get("ORDER")):
        # Those without an ORDER keep their places.
        numbered = (division for division in divisions if division.get("ORDER"))
        ordered = iter(sorted(numbered, key=lambda division: int(division.get("ORDER"))))
        divisions = [next(ordered) if d.get("ORDER") else d for d in divisions]
    for division in divisions:
        kind = division.get("TYPE").casefold()
        if kind == "directory":
            continue  # Archivematica lists folders in this way. Their order means nothing.
        has_parts = any(child.name == "div" and _file_ids(child) for child in division.children)
        if has_parts and kind != "page":
            yield from _pages(division)
        else:
            yield division


def _file_ids(element: Element) -> list[str]:
    pointers = element.all("fptr", "area")
    return list(dict.fromkeys(filter(None, (pointer.get("FILEID") for pointer in pointers))))


def _label(division: Element) -> str | None:
    """Goobi and Kitodo mark a page that has no number with a dash."""
    labels = (division.get("ORDERLABEL"), division.get("LABEL"))
    return next((label for label in labels if label not in ("", "-")), None)
