"""Splits a person's name into the parts that the model asks for."""

import re
from typing import NamedTuple

_PREFIX = re.compile(
    r"(?:(?:(?:univ|jun|priv|apl|hon)\.-?)?(?:prof|doz|dr|drs|dres|mag|ing|dipl)\.(?:-\w+\.?)*"
    r"|(?:rer|nat|pol|phil|med|jur|iur|theol|habil|oec|dent|vet|mult|h\.\s?c|mr|mrs|ms|mx)\.)+"
    r"|(?:prof|dr)(?=\s|$)|(?:pd|professor|professorin|herr|frau|mr|mrs|ms|mx)(?=\s)",
    re.IGNORECASE,
)
_SUFFIX = re.compile(
    r"[,\s]+\(?(M\.\s?A\.(?:\s?\(LIS\))?|B\.\s?A\.|[BM]\.?\s?Sc\.?|Ph\.?\s?D\.?|LL\.\s?M\.|MBA"
    r"|MA?LIS|[JS]r\.?|II|III)\)?$"
)


class PersonName(NamedTuple):
    family: str
    given: str
    prefix: str | None
    suffix: str | None
    is_guess: bool
    """No comma said which part is the family name."""


def split_name(text: str) -> PersonName | None:
    """None if the text does not hold both a family name and a given name."""
    text, suffixes = _without_suffixes(" ".join(text.split()))
    prefixes, parts = [], []
    for part in text.split(","):
        part = part.strip()
        titles_end = 0
        while title := _PREFIX.match(part, titles_end):
            titles_end = title.end() + part.startswith(" ", title.end())
        prefixes.append(part[:titles_end].strip())
        parts.append(part[titles_end:])
    parts = [part for part in parts if part]
    is_guess = len(parts) == 1
    if is_guess:
        parts = _split_without_comma(parts[0].split())
    if len(parts) != 2 or not all(parts):
        return None
    prefix, suffix = " ".join(filter(None, prefixes)), ", ".join(suffixes)
    return PersonName(parts[0], parts[1], prefix or None, suffix or None, is_guess)


def _without_suffixes(text: str) -> tuple[str, list[str]]:
    suffixes: list[str] = []
    # In "Mustermann, M. A." the letters are initials: nothing else could be the given name.
    while (suffix := _SUFFIX.search(text)) and " " in text[: suffix.start()]:
        suffixes.insert(0, suffix[1])
        text = text[: suffix.start()]
    return text, suffixes


def _split_without_comma(words: list[str]) -> list[str]:
    """The family name is the last word, or starts at a particle such as "von"."""
    particles = [n for n, word in enumerate(words) if n and word.islower() and words[0].istitle()]
    start = particles[0] if particles else len(words) - 1
    return [" ".join(words[start:]), " ".join(words[:start])]
