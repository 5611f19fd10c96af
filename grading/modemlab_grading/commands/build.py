import click

from modemlab_grading.catalog import all_labs, find_lab
from modemlab_grading.course import build_lab
from modemlab_grading.terminal import say


@click.command()
@click.argument("lab", required=False)
def build(lab: str | None) -> None:
    """Write a lab's stubs and handout figures from its solutions folder."""
    for folders in [find_lab(lab)] if lab else all_labs():
        say(f"{folders.name}: wrote {', '.join(path.name for path in build_lab(folders))}")
