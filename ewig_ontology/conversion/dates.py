"""Dates in any ISO 8601 form, for models that take only a point in time."""

from datetime import datetime, timedelta

from ewig_ontology.conversion.premis_xml.dates import date_literal
from ewig_ontology.generated.iris import XSD
from ewig_ontology.objects.dates import Period, format_date, parse_period
from ewig_ontology.rdf.terms import Literal, Term

OPEN = Literal("OPEN")
"""What PREMIS writes for an end that is not set."""

_SECOND = timedelta(seconds=1)


def parse_moment(term: Term, end: bool = False) -> Period | None:
    """The period that a date names. Of a range, its first date, or its last for `end`."""
    if not isinstance(term, Literal):
        return None
    texts = (term.text.strip(), term.text.split("/")[-1 if end else 0].strip())
    literal = next(filter(None, map(date_literal, texts)), None)
    return parse_period(literal.text) if literal else None


def last_of(period: Period) -> datetime:
    """The period's last second."""
    return period.start + (period.length - min(period.length, _SECOND))


def date_time(term: Term, end: bool = False) -> Literal | None:
    """The first second that a date names, or the last for `end`. Whole days are taken as UTC."""
    period = parse_moment(term, end)
    if period is None or not isinstance(term, Literal):
        return None
    if period.precision == "second" and parse_period(term.text):
        return Literal(term.text, XSD.dateTime)
    moment = last_of(period) if end else period.start
    if not period.zoned and period.length < timedelta(days=1):
        moment = moment.replace(tzinfo=None)
    return Literal(format_date(moment), XSD.dateTime)
