"""How much of a contract is used, and whether a submission falls in its term."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from ewig_ontology.archive.holdings import Holdings, Objects, holdings_of, shown
from ewig_ontology.archive.moments import NEVER, When, end_of, period_given, period_stated
from ewig_ontology.archive.names import text_in
from ewig_ontology.archive.provenance import Provenance
from ewig_ontology.archive.sizes import best_size, stated_size
from ewig_ontology.errors import InvalidValueError
from ewig_ontology.generated.iris import DCTERMS, EWIG, STATUS
from ewig_ontology.generated.iris import SCHEMA as SDO
from ewig_ontology.generated.model import Contract, InformationPackage
from ewig_ontology.objects.dates import Period
from ewig_ontology.objects.document import _node_of
from ewig_ontology.rdf.terms import Term

if TYPE_CHECKING:
    from rdflib import URIRef


@dataclass(frozen=True, kw_only=True)
class ContractUse:
    """A contract's allowance and what the data holds under it, in bytes."""

    contract: Contract | URIRef
    allowance: int | None
    """None if the contract is not in the data, or has no readable size."""
    used: int
    packages: tuple[InformationPackage, ...]
    """Those whose bytes make up `used`."""
    gaps: tuple[str, ...]
    """What could not be counted. If there is any, `used` is a lower bound."""

    @property
    def remaining(self) -> int | None:
        """Negative if the allowance is exceeded."""
        return None if self.allowance is None else self.allowance - self.used


def contract_use(data: Objects, contract: Contract | str) -> ContractUse:
    """The bytes of the contract's packages in the data: none twice, and none that are deleted."""
    holdings = holdings_of(data)
    ledger = holdings.part(Ledger)
    named = isinstance(contract, str) and _node_of(contract) in ledger.packages
    node = _node_of(contract) if named else holdings.node_of(contract, "contract")
    tally = ledger.tally(node)
    return ContractUse(
        contract=holdings.resource(node),
        allowance=stated_size(holdings, node),
        used=sum(tally.sizes.values()),
        packages=tuple(map(holdings.resource, tally.sizes)),
        gaps=tuple(tally.gaps),
    )


def in_contract_term(
    data: Objects, package: InformationPackage | str, *, at: When | None = None
) -> bool:
    """Whether the package was submitted within its contract's term, both end dates included.

    The date is `at`, or else the package's dcterms:dateSubmitted, or else its transfer's.
    Raises InvalidValueError, with the reason, where the data does not settle it.
    """
    holdings = holdings_of(data)
    return within_term(holdings, holdings.node_of(package, "package"), at)


def within_term(holdings: Holdings, package: Term, at: When | None = None) -> bool:
    contract = contract_of(holdings, package)
    if contract is None or contract not in holdings.members("contract"):
        raise InvalidValueError(f"the contract of {shown(package)} is not in the input")
    start, end = _period(holdings, contract, SDO.startDate).start, NEVER
    if holdings.graph.objects(contract, SDO.endDate):
        end = end_of(_period(holdings, contract, SDO.endDate))
    transfers = [p for p in holdings.parents.get(package, ()) if p in holdings.members("ta")]
    dated = (n for n in (package, *transfers) if holdings.graph.objects(n, DCTERMS.dateSubmitted))
    if at is None:
        submitted = _period(holdings, next(dated, package), DCTERMS.dateSubmitted)
    else:
        submitted = period_given(at)
    if start <= submitted.start and end_of(submitted) <= end:
        return True
    if end_of(submitted) <= start or end <= submitted.start or end <= start:
        return False
    raise InvalidValueError(
        f"the {submitted.precision} in which {shown(package)} was submitted "
        "lies only partly in the contract's term"
    )


def _period(holdings: Holdings, node: Term, predicate: str) -> Period:
    period = period_stated(holdings.sole(node, predicate))
    if period is None:
        raise InvalidValueError(f"{shown(node)} has no readable {shown(predicate)}")
    return period


def contract_of(holdings: Holdings, package: Term) -> Term | None:
    manifest = holdings.sole(package, EWIG.submissionManifest)
    contract = holdings.sole(manifest, DCTERMS.accrualPolicy)
    return contract if isinstance(contract, str) else None


def is_deleted(holdings: Holdings, package: Term) -> bool:
    return holdings.sole(package, EWIG.status) == STATUS.deleted


def aips_by_sip(holdings: Holdings) -> dict[Term, list[Term]]:
    """The AIPs made from each SIP: as stated, or else those of its submission and entity."""

    def key(package: Term) -> tuple[object, ...]:
        manifest = holdings.sole(package, EWIG.submissionManifest) or package
        submission = text_in(holdings, manifest, (DCTERMS.identifier,)) or manifest
        entity = text_in(holdings, package, (EWIG.ieName,)) or package
        return contract_of(holdings, package), submission, entity

    sips = holdings.members("sip")
    namesakes: defaultdict[object, list[Term]] = defaultdict(list)
    for node in sips:
        namesakes[key(node)].append(node)
    made: defaultdict[Term, list[Term]] = defaultdict(list)
    for aip in holdings.members("aip") if sips else ():
        stated = [source for source in holdings.part(Provenance).lineage(aip) if source in sips]
        for sip in stated or namesakes.get(key(aip), []):
            made[sip].append(aip)
    return dict(made)


class Tally(NamedTuple):
    sizes: dict[Term, int]
    gaps: list[str]


class Ledger:
    """Decides which package each byte is counted on."""

    def __init__(self, holdings: Holdings) -> None:
        self._holdings = holdings
        self._aips = holdings.part(aips_by_sip)
        self._sips: defaultdict[Term, list[Term]] = defaultdict(list)
        for sip, aips in self._aips.items():
            for aip in aips:
                self._sips[aip].append(sip)
        self.packages: dict[Term | None, list[Term]] = {}
        """By contract."""
        for package in holdings.members("package"):
            self.packages.setdefault(contract_of(holdings, package), []).append(package)

    def tally(self, contract: Term) -> Tally:
        holdings, tally = self._holdings, Tally({}, [])
        for package in self._live(self.packages.get(contract, ())):
            members = holdings.children.get(package, ())
            if package in holdings.members("aic"):
                absent = (member for member in members if member not in holdings.levels)
                tally.gaps.extend(f"{shown(member)} is not in the input" for member in absent)
            elif self._is_transfer(package):
                if (rest := self._rest_of(package)) is None:
                    tally.gaps.append(f"the size of {shown(package)} is not known")
                elif rest:
                    tally.sizes[package] = rest
            elif not self._live(self._aips.get(package, ())):
                if (size := self._size(package)) is not None:
                    tally.sizes[package] = size
                elif not self._is_covered(package):
                    tally.gaps.append(f"the size of {shown(package)} is not known")
        for package in self._live(self.packages.get(None, ())):
            tally.gaps.append(f"the contract of {shown(package)} is not known")
        return tally

    def _live(self, packages: Iterable[Term]) -> list[Term]:
        return [package for package in packages if not is_deleted(self._holdings, package)]

    def _is_transfer(self, package: Term) -> bool:
        return package in self._holdings.members("ta")

    def _size(self, package: Term) -> int | None:
        """An AIP that has no size yet has that of the SIP from which it alone was made."""
        size, sips = best_size(self._holdings, package), self._sips.get(package, [])
        if size is None and len(sips) == 1 and len(self._aips[sips[0]]) == 1:
            return best_size(self._holdings, sips[0])
        return size

    def _rest_of(self, transfer: Term) -> int | None:
        """The bytes that are in no member with a size. None if there are some, but not how many."""
        members = self._holdings.children.get(transfer, ())
        entities = dict.fromkeys(
            entity for member in members for entity in self._aips.get(member, [member])
        )
        sizes = {entity: self._size(entity) for entity in entities}
        packages = self._holdings.members("package")
        packaged = all(entity in packages for entity in entities)
        unsized = self._live(entity for entity, size in sizes.items() if size is None)
        whole = best_size(self._holdings, transfer)
        if members and packaged and (not unsized or whole is None):
            return 0
        if whole is None:
            return None
        counted = (size for entity, size in sizes.items() if entity in packages)
        return max(0, whole - sum(filter(None, counted)))

    def _is_covered(self, package: Term) -> bool:
        """Its bytes are counted as the rest of its transfer."""
        return any(
            self._is_transfer(parent) and best_size(self._holdings, parent) is not None
            for parent in self._live(self._holdings.parents.get(package, ()))
        )
