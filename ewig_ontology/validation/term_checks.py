"""Finds unknown, nearly right and deprecated terms."""

from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import compress, count

from ewig_ontology.generated.schema import SCHEMA
from ewig_ontology.rdf.display import show_term
from ewig_ontology.rdf.graph import Graph
from ewig_ontology.rdf.sources import DEFAULT_BASE
from ewig_ontology.rdf.terms import RDF_TYPE, Term, text_of
from ewig_ontology.validation.faults import Fault, Guess
from ewig_ontology.validation.guessing import Split, closest, known_hosts, split, terms_in


def term_faults(graph: Graph) -> Iterator[Fault]:
    """One fault for each use. They are counted up by term and file later."""
    yield from _in_known_namespaces(graph)
    yield from _types_without_namespace(graph)


def _types_without_namespace(graph: Graph) -> Iterator[Fault]:
    """JSON-LD reads a misspelt @type as a relative IRI, and says nothing."""
    classes = list(dict.fromkeys(table.iri for table in SCHEMA.tables.values()))
    meant = {
        iri: likely
        for iri in graph.subjects_by_object(RDF_TYPE)
        if isinstance(iri, str) and iri.startswith(DEFAULT_BASE)
        if (likely := closest(iri.removeprefix(DEFAULT_BASE), classes))
    }
    for row in graph.rows_with(RDF_TYPE) if meant else ():
        subject, _, iri = graph.triple(row)
        if isinstance(iri, str) and iri in meant:
            message = f"the type {show_term(iri.removeprefix(DEFAULT_BASE), {})} is in no namespace"
            rule, guess = SCHEMA.rules["unknown-term"], Guess(meant[iri])
            yield Fault(rule, subject, RDF_TYPE, iri, [row], message, guess, iri)


def _in_known_namespaces(graph: Graph) -> Iterator[Fault]:
    used = [value if isinstance(value, str) else value.datatype for value in graph.object_column]
    iris = {*used, *graph.rows_by_predicate()}
    suspects = {
        iri: parts
        for iri in sorted(filter(known_hosts().match, iris))
        if (parts := _suspect(iri)) is not None
    }
    if not suspects:
        return
    uses = _uses(graph, used, suspects)
    siblings = _sibling_namespaces(suspects)
    for iri, parts in suspects.items():
        first = uses[iri][0]
        rule_id, message, guess = _judge(iri, parts, _role(graph, first, iri), siblings)
        for row in uses[iri]:
            subject, predicate, value = graph.triple(row)
            if (predicate, iri) not in _asked_for() and not _may_be_a_page(parts, predicate, value):
                rule = SCHEMA.rules[rule_id]
                yield Fault(rule, subject, predicate, value, [row], message, guess, iri)


def _may_be_a_page(parts: Split, predicate: str, value: Term) -> bool:
    """Such as a link to https://schema.org/docs: nothing shows that a term was meant."""
    if parts.namespace.complete or parts.namespace.iri + parts.name in SCHEMA.terms:
        return False
    is_link = predicate != RDF_TYPE and isinstance(value, str)
    return is_link and split(text_of(value)) == parts


@cache
def _asked_for() -> set[tuple[str, str]]:
    """An old model may demand a scheme that has since been deprecated, as PREMIS OWL 1 does."""
    return {
        (row.property, iri)
        for table in SCHEMA.tables.values()
        for row in table.rows
        for scheme in row.schemes
        if scheme in SCHEMA.terms and SCHEMA.terms[scheme].deprecated
        for iri in SCHEMA.schemes[scheme].members
    }


def _suspect(iri: str) -> Split | None:
    if term := SCHEMA.terms.get(iri):
        return Split(SCHEMA.namespaces[term.prefix], term.name, True) if term.deprecated else None
    parts = split(iri)
    return parts if parts and (parts.namespace.complete or not parts.exact) else None


def _uses(graph: Graph, used: list[str], suspects: dict[str, Split]) -> dict[str, list[int]]:
    uses = {iri: list(graph.rows_with(iri)) for iri in suspects}
    for row in compress(count(), map(suspects.__contains__, used)):
        uses[used[row]].append(row)
    return {iri: sorted(rows) for iri, rows in uses.items()}


def _role(graph: Graph, row: int, iri: str) -> tuple[str, ...]:
    """The kinds of term that can stand in this place."""
    predicate = graph.predicate_column[row]
    if predicate == iri:
        return ("property", "concept")
    if predicate == RDF_TYPE:
        return ("class", "concept")
    return ("class", "property", "concept", "scheme", "other")


def _judge(
    iri: str, parts: Split, role: tuple[str, ...], siblings: Counter[tuple[str, str]]
) -> tuple[str, str, Guess | None]:
    namespace, meant = parts.namespace, parts.namespace.iri + parts.name
    shown = show_term(iri, SCHEMA.prefixes())
    if term := SCHEMA.terms.get(iri):
        successor = Guess(term.successor) if term.successor else None
        return "deprecated-term", f"{shown} is deprecated", successor
    if parts.exact:
        message = f"{shown} is not defined in its namespace"
        return "unknown-term", message, _likely(parts, role, siblings)
    message = f"{show_term(iri, {})} is not in the namespace <{namespace.iri}>, but nearly"
    if meant in SCHEMA.terms or not namespace.complete:
        return "near-miss-namespace", message, Guess(meant, certain=True)
    return "near-miss-namespace", message, _likely(parts, role, siblings)


def _likely(
    parts: Split, role: tuple[str, ...], siblings: Counter[tuple[str, str]]
) -> Guess | None:
    def fitting(prefix: str) -> list[str]:
        return [iri for iri in terms_in(prefix) if SCHEMA.terms[iri].kind in role]

    prefix = parts.namespace.prefix
    if elsewhere := [iri for iri in _namesakes(parts) if SCHEMA.terms[iri].kind in role]:
        votes = [siblings[prefix, SCHEMA.terms[iri].prefix] for iri in elsewhere]
        if votes.count(max(votes)) == 1 and max(votes) > 1:
            return Guess(elsewhere[votes.index(max(votes))])
    if own := closest(parts.name, fitting(prefix)):
        return Guess(own)
    if len(elsewhere) == 1:
        return Guess(elsewhere[0])
    scheme, _, name = parts.name.replace("#", "/").partition("/")
    if name and (parent := closest(scheme, terms_in(prefix))) in SCHEMA.schemes:
        members = list(SCHEMA.schemes[parent or ""].members)
        return Guess(member) if (member := closest(name, members)) else None
    return None


def _namesakes(parts: Split) -> list[str]:
    """Current terms with the same name in another namespace of the same publisher."""
    site = parts.namespace.iri.split("/")[2]
    return [
        iri
        for iri in _current_terms_by_name().get(parts.name, ())
        if iri.split("/")[2] == site
        if SCHEMA.terms[iri].kind == "concept"
        or not closest(parts.name, terms_in(parts.namespace.prefix))
    ]


@cache
def _current_terms_by_name() -> dict[str, list[str]]:
    terms: dict[str, list[str]] = {}
    for iri, term in SCHEMA.terms.items():
        if not term.deprecated:
            terms.setdefault(term.name, []).append(iri)
    return terms


def _sibling_namespaces(suspects: dict[str, Split]) -> Counter[tuple[str, str]]:
    """How many unknown terms of one namespace another has. Many point to a wrong prefix."""
    return Counter(
        (parts.namespace.prefix, SCHEMA.terms[other].prefix)
        for iri, parts in suspects.items()
        if iri not in SCHEMA.terms
        for other in _namesakes(parts)
    )
