"""Objects."""

from collections import Counter

from ewig_ontology.conversion.premis_xml.terms import LOCAL, depth_of
from ewig_ontology.conversion.premis_xml.writers.characteristics import (
    creator_name,
    registry_entries,
    write_characteristics,
)
from ewig_ontology.conversion.premis_xml.writers.facts import Facts, or_none
from ewig_ontology.conversion.premis_xml.writers.names import Names
from ewig_ontology.conversion.premis_xml.writers.tags import Tag
from ewig_ontology.conversion.sequences import is_position
from ewig_ontology.generated.iris import (
    DCTERMS,
    EDM,
    ENVIRONMENT_FUNCTION_TYPE,
    EVENT_TYPE,
    ORE,
    PREMIS3,
    PROV,
    RDF,
    RDFS,
    SKOS,
)
from ewig_ontology.objects.concepts import concept_at
from ewig_ontology.rdf.terms import RDF_TYPE, Literal, Node, Term, is_iri, text_of

_CATEGORIES = {
    PREMIS3.File: "file",
    PREMIS3.Bitstream: "bitstream",
    PREMIS3.Representation: "representation",
    PREMIS3.IntellectualEntity: "intellectualEntity",
}


def object_tag(category: str) -> Tag:
    tag = Tag("object")
    tag.attributes["xsi:type"] = f"premis:{_CATEGORIES[category]}"
    return tag


def write_object(node: Node, facts: Facts, names: Names) -> Tag:
    category = _category(node, facts)
    has_bytes = category in (PREMIS3.File, PREMIS3.Bitstream)
    tag = object_tag(category)
    names.identify(tag, node, "objectIdentifier")
    if category != PREMIS3.Bitstream:
        _add_levels(tag, node, facts)
    _add_significant_properties(tag, node, facts)
    if has_bytes:
        tag.children.append(write_characteristics(node, facts, names))
    if category != PREMIS3.Bitstream:
        tag.add_if("originalName", facts.text(node, PREMIS3.originalName))
    if category == PREMIS3.IntellectualEntity:
        _add_environment(tag, node, facts, names)
    else:
        _add_storage(tag, node, facts)
    if has_bytes:
        _add_signatures(tag, node, facts)
    _add_relationships(tag, node, facts, names)
    for predicate in (PROV.wasGeneratedBy, PROV.wasUsedBy):
        for event in facts.take(node, predicate, names.can_name):
            names.link(tag, "linkingEventIdentifier", event)
    for rights in facts.take(node, DCTERMS.rights, lambda v: is_iri(v) or v in names.kinds):
        names.link(tag, "linkingRightsStatementIdentifier", rights)
    return tag


def _category(node: Node, facts: Facts) -> str:
    category = next((cls for cls in _CATEGORIES if facts.is_a(node, cls)), None)
    if category is None:
        of_files = (PREMIS3.fixity, PREMIS3.size, DCTERMS.format)
        is_file = any(facts.graph.objects(node, predicate) for predicate in of_files)
        category = PREMIS3.File if is_file else PREMIS3.IntellectualEntity
        facts.remarks.add(f"wrote an object without a category as {_CATEGORIES[category]}")
    facts.use_class(node, category)
    return category


def _add_levels(tag: Tag, node: Node, facts: Facts) -> None:
    def is_level(policy: Term) -> bool:
        return not facts.is_a(policy, PREMIS3.SignificantProperties)

    for policy, roles in facts.take_under(node, PREMIS3.policy, is_level).items():
        cls = facts.take_class(policy, PREMIS3.PreservationPolicy)
        values = facts.texts(policy, PREMIS3.note) or [facts.bare_text(policy)]
        for value, role in ((value, role) for value in values for role in or_none(roles)):
            level = tag.add("preservationLevel")
            facts.add_terms(level, "preservationLevelType", [cls])
            level.add("preservationLevelValue", value)
            facts.add_terms(level, "preservationLevelRole", [role])
            level.add_each("preservationLevelRationale", facts.texts(policy, PREMIS3.rationale))
            level.add_if("preservationLevelDateAssigned", _assigned(policy, node, facts))


def _assigned(policy: Term, node: Node, facts: Facts) -> str:
    for event in facts.graph.subjects(PROV.generated, policy):
        if facts.is_a(event, EVENT_TYPE.poa) and node in facts.graph.objects(event, PROV.used):
            facts.use_class(event, EVENT_TYPE.poa)
            facts.use(event, PROV.used, node)
            facts.use(event, PROV.generated, policy)
            return facts.text(event, DCTERMS.date)
    return ""


def _add_significant_properties(tag: Tag, node: Node, facts: Facts) -> None:
    def is_significant(policy: Term) -> bool:
        return facts.is_a(policy, PREMIS3.SignificantProperties)

    for policy in facts.take(node, PREMIS3.policy, is_significant):
        facts.use_class(policy, PREMIS3.SignificantProperties)
        pairs = [("", note) for note in facts.texts(policy, PREMIS3.note)]
        for value in facts.take(policy, RDF.value, lambda v: isinstance(v, Literal) or is_iri(v)):
            if is_iri(value):
                pairs += [(facts.label(value), text) for text in facts.texts(node, value) or [""]]
            else:
                pairs.append(("", facts.text_of(value)))
        for number, (name, text) in enumerate(pairs or [("", "")]):
            part = Tag("significantProperties")
            part.add_if("significantPropertiesType", name)
            part.add_if("significantPropertiesValue", text)
            if number == 0:
                facts.add_extensions(part, policy, "significantPropertiesExtension")
            tag.add_unless_empty(part)


def _add_storage(tag: Tag, node: Node, facts: Facts) -> None:
    for place in facts.take(node, PREMIS3.storedAt):
        storage, location = Tag("storage"), Tag("contentLocation")
        cls = facts.take_class(place, PREMIS3.StorageLocation)
        facts.add_term(location, "contentLocationType", cls)
        value = facts.text(place, RDF.value) or facts.bare_text(place)
        location.add("contentLocationValue", value)
        storage.add_unless_empty(location)
        medium = facts.take_one(place, PREMIS3.medium, fits=lambda _: True)
        facts.add_terms(storage, "storageMedium", [medium])
        tag.add_unless_empty(storage)


def _add_signatures(tag: Tag, node: Node, facts: Facts) -> None:
    for signature in facts.take(node, PREMIS3.signature, facts.graph.describes):
        part = tag.add("signatureInformation").add("signature")
        facts.add_term(part, "signatureEncoding", facts.take_one(signature, PREMIS3.encoding))
        part.add_if("signer", creator_name(signature, facts))
        facts.add_term(part, "signatureMethod", facts.take_class(signature, PREMIS3.Signature))
        part.add("signatureValue", facts.text(signature, RDF.value))
        rules = facts.text(signature, PREMIS3.validationRules, PREMIS3.documentation)
        part.add("signatureValidationRules", rules)
        part.add_each("signatureProperties", facts.texts(signature, PREMIS3.note))
        facts.add_extensions(part, signature, "keyInformation")
    extensions = Tag("signatureInformation")
    facts.add_extensions(extensions, node, "signatureInformationExtension")
    tag.add_unless_empty(extensions)


def _add_environment(tag: Tag, node: Node, facts: Facts, names: Names) -> None:
    functions = [
        cls
        for cls in facts.graph.types(node)
        if is_iri(cls) and PREMIS3.IntellectualEntity in facts.lineage(cls)
        if cls.startswith((ENVIRONMENT_FUNCTION_TYPE.NS, LOCAL))
    ]
    for cls in sorted(functions, key=depth_of):
        facts.use_class(node, cls)
        function = tag.add("environmentFunction")
        facts.add_term(function, "environmentFunctionType", cls)
        function.add("environmentFunctionLevel", str(depth_of(cls)))
    alternatives = facts.take(
        node,
        SKOS.narrowMatch,
        lambda value: value not in names.kinds and facts.is_a(value, PREMIS3.IntellectualEntity),
    )
    # A label alone does not make an intellectual entity an environment.
    is_environment = functions or facts.graph.objects(node, PREMIS3.version)
    for holder in [node] * bool(is_environment) + alternatives:
        facts.use_class(holder, PREMIS3.IntellectualEntity)
        designation = Tag("environmentDesignation")
        designation.add("environmentName", facts.text(holder, RDFS.label))
        designation.add_if("environmentVersion", facts.text(holder, PREMIS3.version))
        designation.add_if("environmentOrigin", creator_name(holder, facts))
        designation.add_each("environmentDesignationNote", facts.texts(holder, PREMIS3.note))
        tag.add_unless_empty(designation)
    if is_environment:
        tag.children += registry_entries(node, "environmentRegistry", facts, names)
    facts.add_extensions(tag, node, "environmentExtension")


def _add_relationships(tag: Tag, node: Node, facts: Facts, names: Names) -> None:
    def pairs_of(holder: Term) -> list[tuple[str | None, Term]]:
        found = facts.take_under(holder, PREMIS3.relationship, names.can_name)
        return [(role, target) for target, roles in found.items() for role in or_none(roles)]

    written = set()
    for dependency in facts.take(node, PREMIS3.dependency, lambda value: bool(pairs_of(value))):
        facts.use_class(dependency, PREMIS3.Dependency)
        for pair in pairs_of(dependency):
            written.add(pair)
            part = _add_relationship(tag, *pair, facts, names)
            facts.add_terms(
                part, "relatedEnvironmentPurpose", facts.take(dependency, PREMIS3.purpose)
            )
            characteristic = facts.take_one(dependency, PREMIS3.characteristic)
            facts.add_terms(part, "relatedEnvironmentCharacteristic", [characteristic])
    pairs = [pair for pair in pairs_of(node) if pair not in written]
    roles = Counter(target for _, target in pairs)
    for role, target in pairs:
        # A proxy does not say which of several relationships its number belongs to.
        positions = _take_positions(node, target, facts) if roles[target] == 1 else []
        for position in positions or [""]:
            _add_relationship(tag, role, target, facts, names, position)


def _add_relationship(
    tag: Tag, predicate: str | None, target: Term, facts: Facts, names: Names, position: str = ""
) -> Tag:
    part = tag.add("relationship")
    concept = concept_at(predicate)
    broader = concept.parent.value if concept and concept.parent else None
    stated = facts.take_one(predicate, DCTERMS.type) if predicate else None
    facts.add_term(part, "relationshipType", broader or stated)
    facts.add_term(part, "relationshipSubType", predicate)
    link = names.link(part, "relatedObjectIdentifier", target)
    link.add_if("relatedObjectSequence", position)
    return part


def _take_positions(node: Node, target: Term, facts: Facts) -> list[str]:
    """The numbers of the proxies that stand for the target in the node."""

    def is_number(label: Term) -> bool:
        return is_position(text_of(label))

    def is_numbered(proxy: Term) -> bool:
        return any(map(is_number, facts.graph.objects(proxy, RDFS.label)))

    positions: list[str] = []
    for proxy in facts.graph.subjects(ORE.proxyFor, target):
        if node in facts.graph.objects(proxy, ORE.proxyIn) and is_numbered(proxy):
            positions += map(text_of, facts.take(proxy, RDFS.label, is_number))
            facts.use(proxy, RDF_TYPE, ORE.Proxy)
            facts.use(proxy, ORE.proxyIn, node)
            facts.use(proxy, ORE.proxyFor, target)
            facts.take(proxy, EDM.isNextInSequence, is_numbered)
    return positions
