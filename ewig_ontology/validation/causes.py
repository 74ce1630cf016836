"""One fault gives one finding: drops what merely follows from another, and counts repeats.

An error is only ever dropped in favour of another error, so the verdict never changes here.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache

from ewig_ontology.generated.schema import SCHEMA
from ewig_ontology.rdf.graph import Graph
from ewig_ontology.rdf.terms import Term
from ewig_ontology.validation.faults import Fault, Guess, Statements
from ewig_ontology.validation.guessing import closest, split


def root_causes(
    row_faults: list[Fault], term_faults: list[Fault], statements: Statements
) -> list[Fault]:
    faults = _without_consequences(row_faults, statements.graph)
    explained = {row for fault in faults if fault.rule.check == "value" for row in fault.rows}
    uses = [f for f in term_faults if f.rows[0] not in explained or f.misspelt == f.path]

    by_focus: defaultdict[Term | None, list[Fault]] = defaultdict(list)
    for use in uses:
        by_focus[use.focus].append(use)
    kept, absorbed = [], set()
    for fault in faults:
        culprit = None
        if fault.rule.check == "missing":
            culprit = _misspelling_behind(fault, by_focus.get(fault.focus, ()))
            if culprit is None:
                _guess_from_other_properties(fault, statements)
        if culprit and fault.rule.severity == "error":
            fault.rows, fault.guess, fault.misspelt = culprit.rows, culprit.guess, culprit.misspelt
            absorbed.add(id(culprit))
        elif culprit:
            continue  # two warnings, and the one about the term says more
        kept.append(fault)
    return kept + _counted((use for use in uses if id(use) not in absorbed), statements.graph)


def _without_consequences(faults: list[Fault], graph: Graph) -> list[Fault]:
    errors = [fault for fault in faults if fault.rule.severity == "error"]
    of_unclear_kind: set[Term | None] = {f.focus for f in errors if _concerns_its_kind(f)}
    forbidden = {(f.focus, f.path) for f in errors if f.rule.check == "forbidden"}
    missing = {(f.focus, f.path) for f in errors if f.rule.check == "missing"}
    wrong = {(f.focus, f.path, f.value) for f in errors if f.rule.check == "value"}

    def follows(fault: Fault) -> bool:
        check, row, is_error = fault.rule.check, fault.row, fault.rule.severity == "error"
        if _concerns_its_kind(fault) and is_error:
            return False
        if row.only and fault.focus in of_unclear_kind:
            return True
        if check == "value" and row.tables and fault.value in of_unclear_kind:
            return True
        if check == "missing" and (inverse := SCHEMA.terms[row.property].inverse):
            holders = graph.subjects(inverse, fault.focus or "")
            if row.counts_inverse and not of_unclear_kind.isdisjoint(holders):
                return True
        if check == "missing" and not is_error and not row.selects_values():
            return (fault.focus, fault.path) in missing
        if check != "forbidden" and (fault.focus, fault.path) in forbidden:
            return True
        narrower = check in ("pattern", "refinement", "joined", "order", "undescribed")
        return (narrower or not is_error) and (fault.focus, fault.path, fault.value) in wrong

    return [fault for fault in faults if not follows(fault)]


def _concerns_its_kind(fault: Fault) -> bool:
    """It leaves open which variant the resource is, so rules for variants say nothing new."""
    return fault.path in _variant_properties(fault.rule.table)


@cache
def _variant_properties(table_id: str) -> set[str]:
    return SCHEMA.variant_properties(SCHEMA.tables[table_id])


def _misspelling_behind(missing: Fault, uses: Iterable[Fault]) -> Fault | None:
    row = missing.row
    wanted = SCHEMA.listed_terms(row) if row.selects_values() else row.properties()
    return next((use for use in uses if use.guess and use.guess.term in wanted), None)


def _guess_from_other_properties(missing: Fault, statements: Statements) -> None:
    """In a namespace that is not known whole, only a missing value gives a misspelling away."""
    wanted = missing.row.property
    for predicate, values in statements.about(missing.focus or "").items():
        parts = None if predicate in SCHEMA.terms else split(predicate)
        related = parts and parts.namespace.prefix == SCHEMA.terms[wanted].prefix
        if parts and related and closest(parts.name, [wanted]):
            missing.rows, missing.guess = list(values.values()), Guess(wanted)
            missing.misspelt = predicate
            return


def _counted(uses: Iterable[Fault], graph: Graph) -> list[Fault]:
    groups: defaultdict[tuple[str | None, str | None], list[Fault]] = defaultdict(list)
    for use in uses:
        origin = graph.origin(use.rows[0])
        groups[use.misspelt, origin and origin.file].append(use)
    for group in groups.values():
        first_rows = {graph.triple(use.rows[0]): use.rows[0] for use in reversed(group)}
        group[0].rows = sorted(first_rows.values())
    return [group[0] for group in groups.values()]
