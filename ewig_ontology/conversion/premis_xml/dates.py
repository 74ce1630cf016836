"""Dates in the spellings that have only one reading."""

import re
from functools import lru_cache

from ewig_ontology.generated.iris import DCTERMS, XSD
from ewig_ontology.objects.dates import parse_period
from ewig_ontology.rdf.terms import Literal

_DATATYPES = {
    "year": XSD.gYear,
    "month": XSD.gYearMonth,
    "day": XSD.date,
    "minute": DCTERMS.W3CDTF,
    "second": XSD.dateTime,
}
_YEAR_FIRST = re.compile(
    r"(?P<year>[12]\d{3})(?P<mark>[-/.:]?)(?P<month>\d\d)(?P=mark)(?P<day>\d\d)"
    r"(?:(?:T|\s*)(?P<hour>\d\d):?(?P<minute>\d\d)(?::?(?P<second>\d\d(?:[.,]\d+)?))?"
    r"\s*(?:(?P<utc>Z|UTC|GMT)|(?P<hours>[+-]\d\d)(?::?(?P<minutes>\d\d))?)?)?",
    re.ASCII | re.IGNORECASE,
)


@lru_cache(maxsize=1024)
def date_literal(text: str) -> Literal | None:
    """None unless the year comes first and there is such a day."""
    period = parse_period(text)
    if period is None and (match := _YEAR_FIRST.fullmatch(text)):
        text = _as_w3cdtf(match)
        period = parse_period(text)
    return Literal(text, _DATATYPES[period.precision]) if period else None


def _as_w3cdtf(match: re.Match[str]) -> str:
    day = f"{match['year']}-{match['month']}-{match['day']}"
    if not match["hour"]:
        return day
    second = f":{match['second'].replace(',', '.')}" if match["second"] else ""
    offset = f"{match['hours']}:{match['minutes'] or '00'}" if match["hours"] else ""
    return f"{day}T{match['hour']}:{match['minute']}{second}{'Z' if match['utc'] else offset}"
