"""`modemlab nbgrader`: an nbgrader course."""

from importlib.util import find_spec
from pathlib import Path

import click

from modemlab.errors import UserError
from modemlab_grading.catalog import COURSE_FILE, find_lab
from modemlab_grading.commands import current_course
from modemlab_grading.course.personal_files import course_secret, find_recipe, secret_file
from modemlab_grading.support.terminal import name_folder, say


@click.group()
def nbgrader() -> None:
    """Set labs up as nbgrader assignments."""


@nbgrader.command()
@click.argument("folder", metavar="DIR", type=Path)
@click.argument("labs", metavar="LAB...", nargs=-1, required=True)
@click.option("--course-id", default="", metavar="ID", help="[default: the folder's name]")
@click.option("--exchange", type=Path, metavar="DIR", help="[default: DIR/exchange]")
def init(folder: Path, labs: tuple[str, ...], course_id: str, exchange: Path | None) -> None:
    """Make or update a course folder, with an assignment for each LAB.

    Files that you have edited, and all grades, are left as they are.
    """
    if not find_spec("nbgrader"):
        raise UserError(
            "nbgrader is not installed. In your clone of modemlab, run `pip install '.[nbgrader]'`."
        )
    from modemlab_grading.nb.course import init_course

    place = name_folder(folder)
    found = [find_lab(lab, course=current_course()) for lab in labs]
    for line in init_course(folder, found, course_id, exchange):
        say(line)
    for lab in filter(find_recipe, found):
        say(
            f"Each student also needs files of their own for {lab.name}, which the exchange cannot "
            f"carry. Make them with `modemlab release {lab.name} --roster FILE --out DIR`."
        )
        if not secret_file(lab) and not course_secret(lab):
            say(
                f"They are made from a secret. To keep one, put a file {COURSE_FILE}, which may be "
                f"empty, into {place}, and run `modemlab nbgrader init . {lab.name}` there first."
            )
    say(f"Next, in {place}: nbgrader generate_assignment {labs[0]}")
