from pathlib import Path

import click

from modemlab_grading.catalog import find_lab
from modemlab_grading.handout import handout_files, write_files
from modemlab_grading.terminal import say


@click.command()
@click.argument("lab")
@click.option("--out", required=True, type=Path, metavar="DIR", help="The folder to write.")
def release(lab: str, out: Path) -> None:
    """Write the handout that students get."""
    write_files(handout_files(find_lab(lab).spec), out)
    say(f"The {lab} handout is in {out}. Students start with its README.md.")
