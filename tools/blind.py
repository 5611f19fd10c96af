"""Grade the solutions that were written from the handouts alone: `blind.py [TEXT]`.

A right one is a whole submission, and must get full marks. A wrong one is a single function whose
docstring gives the real cause. It is put into the model solution and must lose points, and its
feedback is printed beside that cause for a reader to judge. `--uncatalogued` leaves the labs'
known mistakes out, to show what is said of a mistake that nobody foresaw.
"""

import ast
import sys
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import click
from cause_labels import print_labels

from modemlab_grading.audit.quick_cases import losses, model_submission
from modemlab_grading.catalog import BUILT_IN, find_lab
from modemlab_grading.course.answer_key import load_key
from modemlab_grading.course.handout import read_tree
from modemlab_grading.engine import Options, grade
from modemlab_grading.intake.files import from_files
from modemlab_grading.support.processes import run_jobs

FOLDER = Path(__file__).resolve().parents[1] / "grading" / "tests" / "blind"
OPTIONS = Options(figures=False)


class Verdict(NamedTuple):
    """What the grader made of one solution."""

    path: Path
    is_right: bool
    """Whether the grade is."""
    text: str
    said: list[str]


def judge(path: Path, uncatalogued: bool) -> Verdict:
    """Grade one solution."""
    lab, name = find_lab(path.parent.name, BUILT_IN), path.relative_to(FOLDER)
    if path.is_dir():
        lost = list(losses(grade(lab, from_files(path.name, read_tree(path)), OPTIONS)))
        return Verdict(path, not lost, f"{name}: {' '.join(lost) or 'full marks'}", [])
    if uncatalogued:
        load_key(lab).mistakes.clear()
    task, _, real = (ast.get_docstring(ast.parse(path.read_bytes())) or "").partition(": ")
    submission = model_submission(lab)
    submission.files["slip.py"] = path.read_bytes()
    submission.files[f"{lab.spec.homes[task]}.py"] += f"\nfrom slip import {task}\n".encode()
    result = grade(lab, submission, replace(OPTIONS, link=False, only=frozenset({task})))
    found = result.tasks[task]
    causes = [c.failure.explanation for c in found.checks if c.failure and c.max_score]
    said = [cause for cause in dict.fromkeys(causes) if cause] or found.feedback[:2]
    lines = [f"{name}: {found.score:g}/{found.max_score:g}", f"real: {' '.join(real.split())}"]
    lines += [f"said: {text}" for text in said]
    return Verdict(path, not found.is_full, "\n  ".join(lines), said)


@click.command()
@click.argument("only", default="")
@click.option("--uncatalogued", is_flag=True)
def main(only: str, uncatalogued: bool) -> None:
    paths = sorted([*FOLDER.glob("right/*/*"), *FOLDER.glob("wrong/*/*")])
    paths = [path for path in paths if only in str(path) and path.name != "__pycache__"]
    failed, feedback = 0, {}
    for verdict in run_jobs(partial(judge, uncatalogued=uncatalogued), paths, None):
        print(verdict.text if verdict.is_right else f"FAIL {verdict.text}", flush=True)
        failed += not verdict.is_right
        if verdict.path.is_file():
            feedback[f"{verdict.path.parent.name}/{verdict.path.stem}"] = verdict.said
    if not uncatalogued:
        print_labels("wrong", feedback)
    print(f"{len(paths) - failed} passed, {failed} failed")
    sys.exit(1 if failed else 0)


if __name__ == "__main__":
    main()
