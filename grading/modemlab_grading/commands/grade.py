from pathlib import Path

import click

from modemlab.errors import GraderFault, UserError
from modemlab.results import Result
from modemlab.summary import points, score_table
from modemlab_grading.batch import Job, run_job
from modemlab_grading.catalog import find_lab
from modemlab_grading.gradebook import write_gradebook
from modemlab_grading.pool import run_jobs
from modemlab_grading.roll import class_entries, name_students
from modemlab_grading.sandbox.launcher import shared_launcher
from modemlab_grading.store import load_results
from modemlab_grading.terminal import print_table, progress, say


@click.command()
@click.argument("lab")
@click.argument("paths", nargs=-1, type=Path)
@click.option("--class", "class_path", type=Path, metavar="PATH", help="One entry per student.")
@click.option("--out", required=True, type=Path, metavar="DIR", help="Where results go.")
@click.option("--seed", default=0, metavar="N", help="Decides the inputs and the noise.")
@click.option("--jobs", type=click.IntRange(1), metavar="N", help="Processes [default: all cores].")
@click.option("--require-sandbox", is_flag=True, help="Refuse to grade without full confinement.")
def grade(
    lab: str,
    paths: tuple[Path, ...],
    class_path: Path | None,
    out: Path,
    seed: int,
    jobs: int | None,
    require_sandbox: bool,
) -> None:
    """Grade submissions. Each of PATHS is a file, folder, notebook or zip."""
    folders = find_lab(lab)
    if bool(paths) == bool(class_path):
        raise UserError("Name the submissions, or give --class PATH, but not both.")
    students = class_entries(class_path, out) if class_path else name_students(paths)
    if other := next((result.lab for result in load_results(out) if result.lab != lab), None):
        raise UserError(f"{out} holds results of the lab {other}. Use another --out.")
    if unprotected := " or ".join(shared_launcher(folders.spec.packages).isolation.unprotected):
        if require_sandbox:
            raise UserError(f"This system cannot protect {unprotected}. See `modemlab doctor`.")
        say(
            f"Warning: this system cannot protect {unprotected}. See `modemlab doctor`.",
            stderr=True,
        )
    out.mkdir(parents=True, exist_ok=True)
    todo = [Job(folders, name, path, out, seed, not class_path) for name, path in students.items()]
    done = progress(run_jobs(run_job, todo, jobs), len(todo), "Grading")
    faults = {student: fault for student, fault in done if fault}
    results = [result for result in load_results(out) if result.student not in faults]
    write_gradebook(out, folders.spec, results, faults)
    _show([result for result in results if result.student in students], out)
    if faults:
        raise GraderFault(
            "".join(f"\n  {name} was not graded: {why}" for name, why in faults.items())
        )


def _show(results: list[Result], out: Path) -> None:
    if len(results) == 1:
        (result,) = results
        lines = [*score_table(result.tasks), *(f"Note: {note}" for note in result.notes), ""]
        waiting = f", with {result.awaiting_marks:g} points awaiting marks" * bool(
            result.awaiting_marks
        )
        say("\n".join(lines) if result.files else result.notes[0])
        say(f"{result.student}: {points(result.score, result.max_score)}{waiting}")
        say(f"Report: {out / result.student / 'report.html'}")
    elif results:
        rows = [
            [r.student, *(f"{t.score:g}" for t in r.tasks.values()), points(r.score, r.max_score)]
            for r in results
        ]
        print_table(["Student", *results[0].tasks, "Score"], rows)
        for result in results:
            for reason in result.review:
                say(f"Look at {result.student}: {reason}")
        say(f"Reports: {out / 'index.html'}")
