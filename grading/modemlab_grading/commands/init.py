"""`modemlab init`: a course folder."""

from pathlib import Path

import click

from modemlab_grading.catalog import BUILT_IN, all_labs, find_lab
from modemlab_grading.course.folder import init_course
from modemlab_grading.support.terminal import name_folder, say


@click.command()
@click.argument("folder", metavar="DIR", type=Path)
@click.argument("labs", nargs=-1)
def init(folder: Path, labs: tuple[str, ...]) -> None:
    """Copy labs (all by default) into a course folder of your own."""
    chosen = [find_lab(name, BUILT_IN) for name in labs] or all_labs(BUILT_IN)
    added = init_course(folder, chosen)
    for lab in chosen:
        say(f"{lab.name}: {'added' if lab.name in added else 'already there, and left as it is'}")
    place = name_folder(folder)
    say(f"Commands that you run in {place} now use its labs. Keep it private: it has solutions.")
