"""Rights bases as rights. The model has no rules or dates, so those are put into words."""

from ewig_ontology.conversion.rules import TOO_OPEN, is_plain
from ewig_ontology.conversion.terms import links_between
from ewig_ontology.conversion.to_crm.casting import OBJECTS, Cast
from ewig_ontology.generated.iris import (
    CRM,
    CRMP,
    DCTERMS,
    PREMIS3,
    RIGHTS_RELATED_AGENT_ROLE,
)
from ewig_ontology.rdf.terms import RDF_TYPE, Literal, Term, Triple, text_of

_DATE_WORDS = {
    PREMIS3.startDate: "from",
    PREMIS3.endDate: "through",
    PREMIS3.determinationDate: "as determined on",
}


def convert_rights(cast: Cast) -> None:
    rewrite = cast.rewrite
    for triple in rewrite.having(PREMIS3.allows, PREMIS3.prohibits):
        if cast.can_be(triple[0], CRMP.Right):
            _convert_rule(cast, triple)
    for (right, node), triples in links_between(
        cast.graph, [PREMIS3.governs], [DCTERMS.rights]
    ).items():
        if cast.classes.get(right) == CRMP.Right and cast.can_be(node, *OBJECTS):
            rewrite.write(node, CRMP.isSubjectTo, right, *triples)
    for triple in rewrite.having(RIGHTS_RELATED_AGENT_ROLE.rig):
        right, link, holder = triple
        if cast.classes.get(right) == CRMP.Right and cast.can_be(holder, CRMP.Actor):
            rewrite.write(right, cast.terms[link], holder, triple)
    for right in cast.nodes(CRMP.Right):
        for triple in rewrite.about(right, RDF_TYPE):
            if triple in rewrite.used and triple[2] != PREMIS3.RightsBasis:
                kind = cast.concept(Literal(cast.words(triple[2])), CRM.E55_Type)
                rewrite.write(right, CRM.P2_has_type, kind)
        for triple in rewrite.about(right, PREMIS3.jurisdiction):
            cast.note(right, f"Jurisdiction: {cast.words(triple[2])}", triple)
    for triple in rewrite.having(PREMIS3.rightsStatus):
        if cast.classes.get(triple[0]) in OBJECTS:
            _convert_status(cast, triple)


def _convert_rule(cast: Cast, link: Triple) -> None:
    """Such as "Prohibited: dissemination, through 2030-12-31. Embargo"."""
    right, predicate, rule = link
    if predicate == PREMIS3.allows and not is_plain(cast.graph, rule):
        cast.rewrite.leave([link], TOO_OPEN)
        return
    about = cast.rewrite.about
    acts, remarks = about(rule, PREMIS3.act), about(rule, PREMIS3.restriction, PREMIS3.note)
    dates, when = _dates(cast, rule)
    verdict = "Allowed" if predicate == PREMIS3.allows else "Prohibited"
    names = ", ".join(cast.words(value) for _, _, value in acts) or f"see {text_of(rule)}"
    text = " ".join([f"{verdict}: {names}{when}.", *(text_of(value) for _, _, value in remarks)])
    types = [triple for triple in about(rule, RDF_TYPE) if triple[2] == PREMIS3.Rule]
    cast.note(right, text, link, *acts, *dates, *remarks, *types)


def _convert_status(cast: Cast, link: Triple) -> None:
    rewrite = cast.rewrite
    node, _, status = link
    types, notes = rewrite.about(status, RDF_TYPE), rewrite.about(status, PREMIS3.note)
    names = [cast.words(cls) for _, _, cls in types if cls != PREMIS3.RightsStatus]
    dates, when = _dates(cast, status)
    text = f"Rights status: {', '.join(names) or 'applies'}{when}."
    text = " ".join([text, *(text_of(value) for _, _, value in notes)])
    cast.note(node, text, link, *types, *dates, *notes)
    for triple in rewrite.about(status, PREMIS3.basis):
        if cast.can_be(triple[2], CRMP.Right):
            rewrite.write(node, CRMP.isSubjectTo, triple[2], triple)


def _dates(cast: Cast, node: Term) -> tuple[list[Triple], str]:
    dates = cast.rewrite.about(node, *_DATE_WORDS)
    return dates, "".join(f", {_DATE_WORDS[link]} {text_of(value)}" for _, link, value in dates)
