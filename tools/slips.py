"""Measure how often one slip is charged once: `slips.py [TEXT] [--set NAME]`.

The slips and the correct solutions that they are put into were written from the handouts alone.
Each is graded as a student's work would be, and its feedback is printed beside its real cause.
"""

import re
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import click
from cause_labels import print_labels

from modemlab.results import Result
from modemlab.support.toml_tables import tomllib
from modemlab_grading.catalog import BUILT_IN, find_lab
from modemlab_grading.course.handout import read_tree
from modemlab_grading.engine import Options, grade
from modemlab_grading.intake.files import from_files
from modemlab_grading.support.processes import run_jobs

BLIND = Path(__file__).resolve().parents[1] / "grading" / "tests" / "blind"
HELD_OUT = "held_out_slips"
TARGET = 0.8


@dataclass(frozen=True)
class PlantedSlip:
    """One entry of a `slips.toml`: the text `wrong` is put in the place of `right`."""

    folder: Path
    name: str
    file: str
    function: str
    right: str
    wrong: str
    cause: str


@dataclass(frozen=True)
class SlipReport:
    """What the grader made of a planted slip."""

    slip: PlantedSlip
    loses_points: bool
    is_charged_once: bool
    is_placed: bool
    """Whether the feedback points into the very function that holds the slip."""
    text: str
    said: list[str]


def read_slips(folder: Path) -> list[PlantedSlip]:
    """Return the slips of all labs in a set."""
    return [
        PlantedSlip(file.parent, name, **fields)
        for file in sorted(folder.glob("*/slips.toml"))
        for name, fields in tomllib.loads(file.read_text("utf-8")).items()
    ]


def judge(slip: PlantedSlip) -> SlipReport:
    """Grade the solution with this slip in it."""
    files = read_tree(slip.folder / "solution")
    files[slip.file] = files[slip.file].replace(slip.right.encode(), slip.wrong.encode())
    started = time.monotonic()
    lab = find_lab(slip.folder.name, BUILT_IN)
    result = grade(lab, from_files(slip.name, files), Options(figures=False))
    losing = [name for name, task in result.tasks.items() if not task.is_full]
    if lab.spec.link_functions and result.tasks["link"].summary:
        losing.remove("link")  # The solution has no modem of its own.
    is_once = len(result.slips) == 1 and losing == [result.slips[0].task]
    is_placed = any(found.place.function == slip.function for found in result.slips)
    lost = sum(max(task.max_score - task.score, 0) for task in result.tasks.values())
    verdict = "once" if is_once else "NOT ONCE" if losing else "UNSEEN"
    said = _said(result)
    lines = [
        f"{lab.name}/{slip.name}: {verdict}, loses {lost:.4g} in {', '.join(losing)} "
        f"({time.monotonic() - started:.0f} s)",
        f"real: {slip.function}: {slip.cause}",
        *(f"said: {text}" for text in said),
        *result.diagnosis_faults,
    ]
    return SlipReport(slip, bool(losing), is_once, is_placed, "\n  ".join(lines), said)


def _said(result: Result) -> list[str]:
    checks = [check for task in result.tasks.values() for check in task.checks if check.max_score]
    causes = [check.failure.explanation for check in checks if check.failure]
    causes += [
        f"{task.summary} {' '.join(task.notes[:1])}"
        for task in result.tasks.values()
        if task.summary
    ]
    return [cause for cause in dict.fromkeys(causes) if cause]


@click.command()
@click.argument("only", default="")
@click.option("--set", "name", default=HELD_OUT, help="Or `slips`, the set to tune on.")
@click.option("--jobs", type=int, help="Processes [default: all cores].")
def main(only: str, name: str, jobs: int | None) -> None:
    """Exits 1 if under 80 % are charged once, or if a slip keeps full marks."""
    slips = [s for s in read_slips(BLIND / name) if re.search(only, f"{s.folder.name}/{s.name}")]
    reports = []
    for report in run_jobs(judge, slips, jobs):
        print(report.text, flush=True)
        reports.append(report)
    once = sum(report.is_charged_once for report in reports)
    in_helpers = [
        r
        for r in reports
        if r.slip.function not in find_lab(r.slip.folder.name, BUILT_IN).spec.homes
    ]
    unseen = sum(not report.loses_points for report in reports)
    print(f"Charged once: {once} of {len(reports)}.")
    print(f"In helpers: {sum(r.is_charged_once for r in in_helpers)} of {len(in_helpers)}.")
    print(f"Placed in their own function: {sum(report.is_placed for report in reports)}.")
    print(f"With full marks: {unseen}.")
    if name == HELD_OUT:
        print_labels(name, {f"{r.slip.folder.name}/{r.slip.name}": r.said for r in reports})
    sys.exit(1 if unseen or once < TARGET * len(reports) else 0)


if __name__ == "__main__":
    main()
