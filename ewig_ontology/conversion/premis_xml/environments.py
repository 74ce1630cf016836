"""Environments: objects of their own in PREMIS 3, and parts of an object before that."""

from collections.abc import Sequence

from ewig_ontology.conversion.premis_xml import terms
from ewig_ontology.conversion.premis_xml.characteristics import add_registry_entry
from ewig_ontology.conversion.premis_xml.descriptions import (
    OBJECT,
    Description,
    Entity,
    Link,
)
from ewig_ontology.conversion.premis_xml.elements import Element
from ewig_ontology.conversion.premis_xml.mapper import Mapper
from ewig_ontology.generated.iris import (
    DC,
    ENVIRONMENT_FUNCTION_TYPE,
    PREMIS3,
    RDFS,
    RELATIONSHIP_SUB_TYPE,
    SKOS,
)
from ewig_ontology.rdf.terms import RDF_TYPE

_REQUIRES = RELATIONSHIP_SUB_TYPE.req
_COMPONENTS = (
    ("software", "sw", ENVIRONMENT_FUNCTION_TYPE.sof),
    ("hardware", "hw", ENVIRONMENT_FUNCTION_TYPE.har),
)


def add_environment_facts(entity: Entity, element: Element, mapper: Mapper) -> None:
    for function in element.all("environmentFunction"):
        types = mapper.term(entity, RDF_TYPE, function, "environmentFunctionType", terms.FUNCTIONS)
        level = function.leaf("environmentFunctionLevel")
        if types and level and level.text == str(terms.depth_of(types[0])):
            level.take()  # the class hierarchy says the same
    designations = element.all("environmentDesignation")
    for designation in designations:
        # Several designations are alternatives, and each name must keep its own version.
        node: Description = entity
        if len(designations) > 1:
            node = entity.part(SKOS.narrowMatch, designation.line, PREMIS3.IntellectualEntity)
        mapper.text(node, RDFS.label, designation, "environmentName")
        mapper.text(node, PREMIS3.version, designation, "environmentVersion")
        mapper.text(node, DC.creator, designation, "environmentOrigin")
        mapper.text(node, PREMIS3.note, designation, "environmentDesignationNote")
        mapper.keep(node, designation, "environmentDesignationExtension")
    for registry in element.all("environmentRegistry"):
        add_registry_entry(entity, registry, terms.ENVIRONMENT_REGISTRY_ROLES, mapper)
    mapper.keep(entity, element, "environmentExtension")


def add_dependency(
    entity: Entity,
    relationship: Element,
    predicates: Sequence[str],
    targets: Sequence[Link],
    mapper: Mapper,
) -> None:
    node = Description(relationship.line)
    _add_purpose(node, relationship, "relatedEnvironment", mapper)
    if node.statements:
        node.add(RDF_TYPE, PREMIS3.Dependency, node.line)
        entity.add(PREMIS3.dependency, node, node.line)
        for target in targets:
            for predicate in predicates:
                node.add(predicate, target, target.line)


def add_inline_environment(entity: Entity, element: Element, mapper: Mapper) -> None:
    node = entity.part(PREMIS3.dependency, element.line, PREMIS3.Dependency)
    _add_purpose(node, element, "environment", mapper)
    mapper.text(node, PREMIS3.note, element, "environmentNote")
    mapper.keep(node, element, "environmentExtension")
    for dependency in element.all("dependency"):
        mapper.link(node, _REQUIRES, dependency, "dependencyIdentifier", OBJECT)
        for leaf in dependency.leaves("dependencyName"):
            mapper.keep_leaf(node, leaf)
    for name, stem, function in _COMPONENTS:
        for component in element.all(name):
            part = node.part(_REQUIRES, component.line, PREMIS3.IntellectualEntity, function)
            mapper.term(part, RDF_TYPE, component, stem + "Type", terms.FUNCTIONS)
            mapper.text(part, RDFS.label, component, stem + "Name")
            mapper.text(part, PREMIS3.version, component, stem + "Version")
            mapper.text(part, PREMIS3.note, component, stem + "OtherInformation")
            mapper.keep(part, component, stem + "Dependency")


def _add_purpose(node: Description, element: Element, stem: str, mapper: Mapper) -> None:
    mapper.term(node, PREMIS3.purpose, element, stem + "Purpose", terms.ACTIONS)
    mapper.term(
        node, PREMIS3.characteristic, element, stem + "Characteristic", terms.CHARACTERISTICS
    )
