"""PREMIS OWL 1 as PREMIS 3. All other statements pass through."""

from ewig_ontology.conversion.from_premis1.entities import convert_agents, convert_events
from ewig_ontology.conversion.from_premis1.environments import share_environments
from ewig_ontology.conversion.from_premis1.lifting import Lift
from ewig_ontology.conversion.from_premis1.links import convert_identifiers, convert_links
from ewig_ontology.conversion.from_premis1.objects import convert_objects
from ewig_ontology.conversion.from_premis1.rights import convert_rights
from ewig_ontology.conversion.rewriting import Rewrite


def from_premis1(rewrite: Rewrite) -> None:
    lift = Lift(rewrite)
    share_environments(lift)
    convert_objects(lift)
    convert_identifiers(lift)
    convert_links(lift)
    convert_events(lift)
    convert_agents(lift)
    convert_rights(lift)
    lift.substitute_rest()
