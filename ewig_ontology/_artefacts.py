"""The generated files that are not Python."""

from pathlib import Path

PROJECT_ADDRESS = "https://w3id.org/ewig-ontology/"
CONTEXT_ADDRESS = PROJECT_ADDRESS + "context.jsonld"
SHAPES = PROJECT_ADDRESS + "shapes#"


def read_artefact(name: str) -> str:
    return (Path(__file__).parent / "generated" / name).read_text(encoding="utf-8")


def json_ld_context() -> dict[str, object]:
    import json

    return dict(json.loads(read_artefact("context.jsonld"))["@context"])
