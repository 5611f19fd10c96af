from pathlib import Path

import click

from modemlab.errors import UserError
from modemlab_grading.catalog import find_lab
from modemlab_grading.ci.gradescope import VISIBILITIES, Settings, autograder_zip
from modemlab_grading.personal import course_secret
from modemlab_grading.store import write_atomically
from modemlab_grading.terminal import say


@click.command()
@click.argument("lab")
@click.option("--out", required=True, type=Path, metavar="FILE.zip", help="The zip to write.")
@click.option("--seed", default=0, metavar="N", help="Decides the inputs and the noise.")
@click.option(
    "--hidden",
    type=click.Choice(VISIBILITIES),
    default="after_due_date",
    show_default=True,
    help="When students see the hidden checks.",
)
def gradescope(lab: str, out: Path, seed: int, hidden: str) -> None:
    """Build a Gradescope autograder."""
    folders = find_lab(lab)
    if out.suffix.lower() != ".zip" or out.is_dir():
        raise UserError(f"--out takes the name of a zip file, such as {lab}.zip.")
    settings = Settings(lab=lab, seed=seed, hidden=hidden, secret=course_secret(folders))
    write_atomically(out, autograder_zip(folders, settings))
    points = sum(task.points for task in folders.spec.tasks.values() if not task.bonus)
    say(f"Upload {out} under Configure Autograder. It holds the solutions: keep it private.")
    say(f"The tasks are worth {points:g} points, and the lab {folders.spec.points:g}.")
