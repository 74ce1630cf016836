from pathlib import Path

import click


@click.command("build")
@click.option("--check", is_flag=True, help="Change nothing; exit 1 if the output is stale.")
def command(check: bool) -> None:
    """Compile the Turtle sources under the current folder (for maintainers)."""
    from ewig_ontology.compiler.build import build

    stale = build(Path(), check=check)
    for path in stale:
        verb = "stale" if check else "wrote" if path.exists() else "removed"
        click.echo(f"{verb} {path.as_posix()}")
    if check and stale:
        click.echo("Run ewig build, and commit what it writes.", err=True)
        raise SystemExit(1)
    if not stale:
        click.echo("The generated files are up to date.")
