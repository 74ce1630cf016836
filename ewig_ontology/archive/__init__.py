"""The questions that an archive asks of its packages.

Each function takes the data first: a Document, or builder objects with all that they link to.
"""

from ewig_ontology.archive.callbacks import callback_url
from ewig_ontology.archive.contracts import ContractUse, contract_use, in_contract_term
from ewig_ontology.archive.names import display_name
from ewig_ontology.archive.provenance import History, HistoryEntry, history
from ewig_ontology.archive.rights import (
    EffectiveRights,
    Embargo,
    effective_rights,
    embargoes_ending,
)
from ewig_ontology.archive.sizes import format_size, parse_size
from ewig_ontology.archive.workflow import (
    NextStep,
    Step,
    WorkflowError,
    advance,
    next_step,
    set_status,
)

__all__ = [
    "ContractUse",
    "EffectiveRights",
    "Embargo",
    "History",
    "HistoryEntry",
    "NextStep",
    "Step",
    "WorkflowError",
    "advance",
    "callback_url",
    "contract_use",
    "display_name",
    "effective_rights",
    "embargoes_ending",
    "format_size",
    "history",
    "in_contract_term",
    "next_step",
    "parse_size",
    "set_status",
]
