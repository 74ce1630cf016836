import click

from ewig_ontology._artefacts import read_artefact
from ewig_ontology.cli._common import output_option, write_text
from ewig_ontology.rdf.syntaxes import EXTENSIONS, Syntax, extension_of

_ARTEFACTS = {
    "shapes": "shapes.ttl",
    "strict-shapes": "strict-shapes.ttl",
    "ontology": "ontology.ttl",
    "context": "context.jsonld",
}


@click.command("export")
@click.argument("artefact", type=click.Choice(list(_ARTEFACTS)))
@output_option
def command(artefact: str, output: str) -> None:
    """Write the shapes, the ontology or the JSON-LD context.

    Shapes and ontology come as Turtle, or in the RDF syntax that the extension of OUT names.
    """
    name = _ARTEFACTS[artefact]
    syntax = EXTENSIONS.get(extension_of(output), Syntax.TURTLE)
    if name.endswith(".ttl") and syntax is not Syntax.TURTLE:
        from ewig_ontology._output import write_graph
        from ewig_ontology.validation.engines import artefact_graph

        write_graph(artefact_graph(name), output, syntax)
    else:
        write_text(output, [read_artefact(name)])
