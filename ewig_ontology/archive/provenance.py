"""What happened to a resource, and to those it was made from."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from graphlib import CycleError, TopologicalSorter
from typing import TYPE_CHECKING

from ewig_ontology.archive.holdings import Holdings, Objects, holdings_of, linked
from ewig_ontology.archive.moments import NEVER, moment_of
from ewig_ontology.generated.idlc import EventType
from ewig_ontology.generated.iris import DCTERMS, PROV, RDFS, RELATIONSHIP_SUB_TYPE
from ewig_ontology.generated.schema import SCHEMA
from ewig_ontology.objects.concepts import concept_at
from ewig_ontology.objects.dates import parse_period
from ewig_ontology.objects.matching import reachable
from ewig_ontology.objects.resource import Resource
from ewig_ontology.rdf.terms import Term, text_of

if TYPE_CHECKING:
    from rdflib import URIRef

# Each pair: the properties that a resource states, and those that are stated towards it.
_SOURCES = (
    (
        PROV.wasDerivedFrom,
        RELATIONSHIP_SUB_TYPE.hss,
        RELATIONSHIP_SUB_TYPE.cmf,
        RELATIONSHIP_SUB_TYPE.enf,
    ),
    (
        PROV.hadDerivation,
        PROV.hadRevision,
        RELATIONSHIP_SUB_TYPE.iso,
        RELATIONSHIP_SUB_TYPE.cmt,
        RELATIONSHIP_SUB_TYPE.ent,
    ),
)
_MAKERS = (PROV.wasGeneratedBy,), (PROV.generated,)
_USERS = (PROV.wasUsedBy,), (PROV.used,)
_ENDERS = (PROV.wasInvalidatedBy,), (PROV.invalidated,)
_PREDECESSORS = (PROV.wasInformedBy,), (PROV.informed,)

_Links = dict[Term, Sequence[Term]]


@dataclass(frozen=True, kw_only=True)
class HistoryEntry:
    event: Resource | URIRef
    """A premis.Event, or the IRI if the data does not describe it."""
    types: tuple[EventType, ...]
    at: datetime | None
    """When it began, or else when it ended. None if it has no readable date."""
    resources: tuple[Resource | URIRef, ...]
    """Those that it concerns, among the resource itself and its sources."""


@dataclass(frozen=True, kw_only=True)
class History:
    entries: tuple[HistoryEntry, ...]
    """One for each event: the oldest first, the undated last."""
    sources: tuple[Resource | URIRef, ...]
    """All that the resource was derived from, the nearest first."""


def history(data: Objects, resource: Resource | str) -> History:
    """The events of a file, package or other resource, and of all that it was derived from."""
    holdings = holdings_of(data)
    provenance = holdings.part(Provenance)
    lineage = provenance.lineage(holdings.node_of(resource))
    concerned: dict[Term, list[Term]] = {}
    for node in reversed(lineage):
        for event in provenance.events(node):
            concerned.setdefault(event, []).insert(0, node)
    dates = {event: _date_of(holdings, event) for event in concerned}
    entries = tuple(
        HistoryEntry(
            event=holdings.resource(event),
            types=_types_of(holdings, event),
            at=dates[event],
            resources=tuple(map(holdings.resource, concerned[event])),
        )
        for event in sorted(provenance.in_causal_order(lineage), key=lambda e: dates[e] or NEVER)
    )
    return History(entries=entries, sources=tuple(map(holdings.resource, lineage[1:])))


class Provenance:
    """The links between resources and events, from whichever end and in whichever form."""

    def __init__(self, holdings: Holdings) -> None:
        self._graph = holdings.graph
        self._sources = self._links(*_SOURCES)
        self._makers = self._links(*_MAKERS)
        self._users = self._links(*_USERS)
        self._enders = self._links(*_ENDERS)
        self._predecessors = self._links(*_PREDECESSORS)
        self._inputs = self._links(*reversed(_USERS))
        for node, source in self._qualified(PROV.qualifiedDerivation, PROV.entity):
            _add(self._sources, node, source)
        for node, event in self._qualified(PROV.qualifiedGeneration, PROV.activity):
            _add(self._makers, node, event)
        for node, event in self._qualified(PROV.qualifiedInvalidation, PROV.activity):
            _add(self._enders, node, event)
        for event, node in self._qualified(PROV.qualifiedUsage, PROV.entity):
            _add(self._users, node, event)
            _add(self._inputs, event, node)

    def sources(self, node: Term) -> list[Term]:
        """The stated ones, and the inputs of an event that made it unless one of them is stated.

        An event that migrates many files at once does not say which became which.
        """
        stated = self._sources.get(node, ())
        found = list(stated)
        for event in self._makers.get(node, ()):
            inputs = self._inputs.get(event, ())
            if not any(source in inputs for source in stated):
                found += inputs
        return [source for source in dict.fromkeys(found) if source != node]

    def lineage(self, node: Term) -> list[Term]:
        """The node, its sources, theirs, and so on."""
        found, seen = [node], {node}
        for member in found:
            new = [source for source in self.sources(member) if source not in seen]
            found += new
            seen.update(new)
        return found

    def events(self, node: Term) -> list[Term]:
        kinds = (self._makers, self._users, self._enders)
        return list(dict.fromkeys(event for links in kinds for event in links.get(node, ())))

    def in_causal_order(self, lineage: list[Term]) -> list[Term]:
        """Their events: a resource is made before it is used, and follows what informed it."""
        events = dict.fromkeys(event for node in reversed(lineage) for event in self.events(node))
        sorter = TopologicalSorter(dict.fromkeys(events, ()))
        for node in lineage:
            makers = self._makers.get(node, ())
            for event in self.events(node):
                earlier = [*self._predecessors.get(event, ()), *(() if event in makers else makers)]
                sorter.add(event, *(other for other in earlier if other in events))
        try:
            return list(sorter.static_order())
        except CycleError:
            return list(events)

    def event_properties(self) -> set[str]:
        """Those with which a resource names its own events."""
        qualified = {PROV.qualifiedGeneration, PROV.qualifiedInvalidation}
        return {*self._family(_MAKERS[0] + _USERS[0] + _ENDERS[0]), *qualified}

    def derivation_properties(self) -> set[str]:
        return {*self._family(_SOURCES[0] + _SOURCES[1]), PROV.qualifiedDerivation}

    def _links(self, forward: Iterable[str], backward: Iterable[str]) -> _Links:
        links = linked(self._graph, self._family(forward), self._family(backward))
        return {
            node: [other for other in others if isinstance(other, str)]
            for node, others in links.items()
        }

    def _family(self, properties: Iterable[str]) -> list[str]:
        """With their subproperties, the vocabularies' and the data's own."""

        def narrower(parent: Term) -> list[str]:
            known = [iri for iri, term in SCHEMA.terms.items() if parent in term.parents]
            return [*known, *self._graph.subjects(RDFS.subPropertyOf, parent)]

        return list(map(text_of, reachable(properties, narrower)))

    def _qualified(self, link: str, target: str) -> list[tuple[Term, Term]]:
        return [
            (node, other)
            for node, influences in self._graph.objects_by_subject(link).items()
            for influence in influences
            for other in self._graph.objects(influence, target)
        ]


def _add(links: _Links, node: Term, other: Term) -> None:
    links[node] = [*links.get(node, ()), other]


def _types_of(holdings: Holdings, event: Term) -> tuple[EventType, ...]:
    concepts = map(concept_at, holdings.matcher.types(event))
    return tuple(concept for concept in concepts if isinstance(concept, EventType))


def _date_of(holdings: Holdings, event: Term) -> datetime | None:
    for predicate in (PROV.startedAtTime, DCTERMS.date, PROV.endedAtTime):
        values = holdings.graph.objects(event, predicate)
        if moments := list(filter(None, map(_legacy_moment, values))):
            return min(moments)
    return None


def _legacy_moment(term: Term) -> datetime | None:
    """PREMIS allows any ISO 8601 form here, intervals included."""
    text = text_of(term).strip().partition("/")[0]
    if period := parse_period(text):
        return period.start
    try:
        return moment_of(datetime.fromisoformat(text))
    except ValueError:
        return None
