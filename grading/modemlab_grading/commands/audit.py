from collections import Counter

import click

from modemlab.show import count
from modemlab_grading.audit import cases, run_case
from modemlab_grading.catalog import all_labs, find_lab
from modemlab_grading.pool import run_jobs
from modemlab_grading.terminal import progress, say


@click.command()
@click.argument("lab", required=False)
@click.option("--seed", default=0, metavar="N", help="The seed to grade with.")
@click.option("--jobs", type=click.IntRange(1), metavar="N", help="Processes [default: all cores].")
@click.option("--only", default="", metavar="TEXT", help="Only the cases with this in their name.")
def audit(lab: str | None, seed: int, jobs: int | None, only: str) -> None:
    """Prove that the checks grade correctly. Exits 1 if they do not."""
    labs = [find_lab(lab)] if lab else all_labs()
    todo = [
        case for each in labs for case in cases(each, seed) if only in f"{case.kind} {case.name}"
    ]
    if not todo:
        raise click.UsageError(f"No case has {only!r} in its name.")
    failed: Counter[str] = Counter()
    for case, faults in progress(run_jobs(run_case, todo, jobs), len(todo), "Auditing"):
        for fault in faults:
            say(f"FAIL {case.lab.name} {case.kind} {case.name}".rstrip() + f": {fault}")
        failed[case.lab.name] += bool(faults)
    for name in dict.fromkeys(case.lab.name for case in todo):
        kinds = Counter(case.kind for case in todo if case.lab.name == name)
        parts = [
            count(n, kind) if kind in ("variant", "mistake") else kind for kind, n in kinds.items()
        ]
        say(f"{name}: {'FAILED' if failed[name] else 'ok'} ({', '.join(parts)})")
    say(f"{len(todo) - failed.total()} passed, {failed.total()} failed")
    raise SystemExit(1 if failed.total() else 0)
