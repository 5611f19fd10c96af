"""Measure how often a student's own `pytest` names a known mistake that the grader names.

    python tools/hint_share.py [--blind] [LAB...]

Each known mistake takes its task's place in the model, and meets the public checks and the
handout's hints. The grader names every one of them: the audit demands it. With --blind, the wrong
code is that in grading/tests/blind, which was written without sight of the known mistakes.
"""

import ast
import json
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass

import click

from modemlab.code.program import Overrides, Program
from modemlab.explaining.scoring import score_task
from modemlab.student.hints import FingerprintMatcher, SealedMistake
from modemlab.support.toml_tables import tomllib
from modemlab_grading.catalog import BUILT_IN, LabFolders, all_labs, find_lab
from modemlab_grading.course.answer_key import load_key
from modemlab_grading.course.handout import read_tree
from modemlab_grading.engine import Options, grade
from modemlab_grading.engine.hint_table import PublicSession, hint_files, may_have_hints
from modemlab_grading.intake.files import from_files
from modemlab_grading.intake.work import find_work
from modemlab_grading.support.processes import run_jobs

BLIND = BUILT_IN / "grading" / "tests" / "blind"
LEAST_SHARE = 0.8
KINDS = ("named", "withheld", "passes", "silent", "other")
"""Of what the grader names: pytest names it too; the lab has no fingerprints for the task; the
public checks pass; pytest names nothing. "other" is any name that the grader does not give."""


@dataclass
class Wrong:
    """A wrong version of one task, and the mistakes that the grader names in it."""

    name: str
    task: str
    functions: Overrides
    """What takes the place of the model's functions."""
    graders: set[str]


def known_mistakes(lab: LabFolders) -> Iterator[Wrong]:
    """Yield the lab's own mistakes."""
    for mistake in load_key(lab).mistakes:
        yield Wrong(mistake.name, mistake.task, {mistake.task: mistake.function}, {mistake.name})


def blind_mistakes(lab: LabFolders) -> Iterator[Wrong]:
    """Yield each wrong function and each slip of the blind solutions, after grading it."""
    for name, tasks, files in _blind_submissions(lab):
        submission = from_files(name, files)
        options = Options(link=False, figures=False, shrink=False, repair=False, only=tasks)
        result = grade(lab, submission, options)
        task = next((task for task, found in result.tasks.items() if not found.is_full), None)
        if task:
            with lab.imports(), closing(Program(find_work(lab.spec, submission).code)) as program:
                yield Wrong(name, task, program.runner.functions, result.tasks[task].mistakes)


def _blind_submissions(lab: LabFolders) -> Iterator[tuple[str, frozenset[str], dict[str, bytes]]]:
    for path in sorted((BLIND / "wrong" / lab.name).glob("*.py")):
        task = (ast.get_docstring(ast.parse(path.read_bytes())) or "").partition(": ")[0]
        files = {**lab.model_files(), "slip.py": path.read_bytes()}
        files[f"{lab.spec.homes[task]}.py"] += f"\nfrom slip import {task}\n".encode()
        yield path.stem, frozenset({task}), files
    listed = BLIND / "slips" / lab.name / "slips.toml"
    slips = tomllib.loads(listed.read_text("utf-8")) if listed.exists() else {}
    for name, slip in slips.items():
        if slip["function"] in lab.spec.function_tasks:
            files = read_tree(listed.with_name("solution"))
            right, wrong = slip["right"].encode(), slip["wrong"].encode()
            files[slip["file"]] = files[slip["file"]].replace(right, wrong)
            yield name, frozenset({slip["function"]}), files


def measure(job: tuple[LabFolders, bool]) -> Counter[str]:
    """Count the wrong functions by what a student's own run says of them, and print a line."""
    lab, is_blind = job
    wrongs = list(blind_mistakes(lab) if is_blind else known_mistakes(lab))
    start = time.process_time()
    data = next(iter(hint_files(lab).values()), b"{}")
    seconds = time.process_time() - start
    table = json.loads(data)
    session = PublicSession(load_key(lab))
    counts: Counter[str] = Counter()

    def work() -> None:
        for wrong in wrongs:
            outcomes = session.run_model(wrong.task, wrong.functions)
            sealed = [SealedMistake(**fields) for fields in table.get(wrong.task, [])]
            matcher = FingerprintMatcher(sealed, wrong.task, outcomes)
            result = score_task(lab.spec, wrong.task, outcomes, matcher)
            if result.mistakes:
                kind = "named" if result.mistakes <= wrong.graders else "other"
            elif not wrong.graders:
                continue
            elif not may_have_hints(lab.spec, wrong.task):
                kind = "withheld"
            else:
                kind = "passes" if result.is_full else "silent"
            counts[kind] += 1
            if kind not in ("named", "withheld"):
                print(f"  {kind}: {wrong.task}.{wrong.name}", *sorted(result.mistakes))

    session.hold(work)
    print(f"{lab.name}: {_worded(counts)}; {len(data) // 1000} kB made in {seconds:.1f} s of CPU")
    return counts


def _worded(counts: Counter[str]) -> str:
    return ", ".join(f"{counts[kind]} {kind}" for kind in KINDS)


@click.command(help=__doc__)
@click.argument("labs", nargs=-1)
@click.option("--blind", is_flag=True, help="Measure on the blind solutions' mistakes.")
@click.option("--jobs", type=click.IntRange(1), help="Processes [default: all cores].")
def main(labs: tuple[str, ...], blind: bool, jobs: int | None) -> None:
    """Measure the labs that are named, or all. Exits 1 below 80 %, or on a false name."""
    total: Counter[str] = Counter()
    chosen = [find_lab(name) for name in labs] or all_labs()
    for counts in run_jobs(measure, [(lab, blind) for lab in chosen], jobs):
        total += counts
    share = total["named"] / max(total.total(), 1)
    print(f"In all: {_worded(total)}. Named: {share:.0%} of {total.total()}.")
    raise SystemExit(share < LEAST_SHARE or total["other"] > 0)


if __name__ == "__main__":
    main()
