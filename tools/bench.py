"""Grading speed, side by side in one run.

bench.py nbgrader  modemlab against stock nbgrader
bench.py waits     the waits that people notice
bench.py labs      each lab's CPU time for a right and a wrong submission
bench.py scale     the cost and memory of a large class against a small one

Without an argument it runs the first three.
"""

import compileall
import io
import json
import subprocess
import sys
import tempfile
import time
from contextlib import redirect_stdout, suppress
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import psutil

from modemlab_grading.audit.deep_cases import lab_mutants
from modemlab_grading.audit.quick_cases import model_submission
from modemlab_grading.audit.survivors import recorded_survivors
from modemlab_grading.catalog import BUILT_IN, LabFolders, all_labs, find_lab
from modemlab_grading.course.handout import write_files
from modemlab_grading.engine import grade
from modemlab_grading.intake.files import Submission
from modemlab_grading.support.processes import cores
from modemlab_grading.support.terminal import print_table, say

LAB = find_lab("qpsk", BUILT_IN)
BLIND = BUILT_IN / "grading" / "tests" / "blind"
LOOPS = (LAB.secret / "variants" / "plain_loops.py").read_text("utf-8")
MODEL = (LAB.secret / "qpsk.py").read_text("utf-8")
OWN_GRID = """

_unrounded = phase_estimation


def phase_estimation(r, b_train):
    steps = 300 + STUDENT
    return round(float(_unrounded(r, b_train)) * steps) / steps
"""
SWEEP = """
import sys
from IPython.display import Image, display
from modemlab.plots import png
sys.modules["qpsk"] = sys.modules["__main__"]
import simulation
display(Image(png(simulation.main()["ber.png"])))
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    """The peak of all the processes together, with shared pages counted once."""


def run(folder: Path, *arguments: object, one_core: bool = False) -> Cost:
    """Run a Python module in a folder, and return what it cost."""
    start, peak = time.perf_counter(), 0
    command = [sys.executable, "-m", *map(str, arguments)]
    with (folder / "log.txt").open("w") as log:
        process = psutil.Popen(command, cwd=folder, stdout=log, stderr=log)
        if one_core:
            process.cpu_affinity(process.cpu_affinity()[:1])
        while process.poll() is None:
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(getattr(p.memory_full_info(), "pss", 0) for p in family))
            with suppress(psutil.TimeoutExpired):
                process.wait(2)  # Looking more often would slow the run.
    if process.returncode:
        raise subprocess.SubprocessError((folder / "log.txt").read_text())
    return Cost(time.perf_counter() - start, peak / 2**20)


def right_class(size: int) -> dict[str, str]:
    """The independent solutions that the project has, in loops and in NumPy, taken in turn.

    Students who use the formula for the phase get the same answers, and so the same plots, in a
    real class too. Any other estimator is put on a grid that no other student has.
    """
    files = [*sorted(LAB.secret.glob("variants/*.py")), *sorted(BLIND.glob("**/qpsk/*/qpsk.py"))]
    texts = [MODEL, *(file.read_text("utf-8") for file in files)]
    texts = [text for text in texts if "matplotlib" not in text]  # It would slow only nbgrader.
    texts = [text if _uses_the_formula(text) else text + OWN_GRID for text in texts]
    return {f"student{n:04d}": f"{texts[n % len(texts)]}\n\nSTUDENT = {n}\n" for n in range(size)}


def _uses_the_formula(solution: str) -> bool:
    """Whether a solution estimates the phase of a noisy block exactly as the model does."""
    rng = np.random.default_rng(0)
    block = rng.normal(size=(50, 2)) @ [1, 1j], rng.integers(0, 2, 100)
    estimates = []
    for text in (solution, MODEL):
        names: dict[str, Any] = {"__name__": "qpsk"}
        with redirect_stdout(io.StringIO()):
            exec(text, names)
        estimates.append(np.exp(1j * names["phase_estimation"](*block)))
    return bool(abs(estimates[0] - estimates[1]) < 1e-9)


def mixed_class(size: int) -> dict[str, str]:
    """Every third student has a slip, and no two have the same."""
    harmless = recorded_survivors(LAB)
    mutants = [m for name, (_, m) in lab_mutants(LAB).items() if name not in harmless]
    wrong = [mutant.text for mutant in mutants if not mutant.is_respelling]
    work = right_class(size)
    for number, student in enumerate(list(work)[::3]):
        work[student] = wrong[3 * number * len(wrong) // size]
    return work


def grade_class(folder: Path, work: dict[str, str], one_core: bool = False) -> Cost:
    write_files({f"class/{name}/qpsk.py": text.encode() for name, text in work.items()}, folder)
    options = ["--class", "class", "--out", "out"]
    return run(folder, "modemlab_grading", "grade", "qpsk", *options, one_core=one_core)


def notebook(solution: str) -> bytes:
    def cell(name: str, source: str, **kind: object) -> dict[str, Any]:
        marks = {"grade": False, "solution": False, "locked": False, "schema_version": 3}
        metadata = {"nbgrader": {**marks, "grade_id": name, **kind}}
        fields = {"cell_type": "code", "id": name, "source": source, "metadata": metadata}
        return {**fields, "outputs": [], "execution_count": None}

    cells = [cell("work", solution, solution=True), cell("sweep", SWEEP, grade=True, points=1)]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}
    return json.dumps(
        {"cells": cells, "metadata": kernel, "nbformat": 4, "nbformat_minor": 5}
    ).encode()


def stock_nbgrader(folder: Path, work: dict[str, str]) -> Cost:
    """One 550-block BER sweep and its plot for each student, in a kernel."""
    files = {f"source/qpsk/{path.name}": path.read_bytes() for path in LAB.spec.provided}
    write_files({**files, "source/qpsk/qpsk.ipynb": notebook("")}, folder)
    run(folder, "nbgrader", "generate_assignment", "qpsk")
    released = json.loads((folder / "release/qpsk/qpsk.ipynb").read_bytes())
    for name, text in work.items():
        released["cells"][0]["source"] = text
        write_files({f"submitted/{name}/qpsk/qpsk.ipynb": json.dumps(released).encode()}, folder)
    cost = run(folder, "nbgrader", "autograde", "qpsk")
    plots = sum(b"image/png" in path.read_bytes() for path in folder.glob("autograded/*/*/*.ipynb"))
    if plots < 2 * len(work) / 3:  # Wrong work may crash before its plot.
        raise subprocess.SubprocessError(f"nbgrader drew {plots} of {len(work)} plots")
    return cost


def against_nbgrader(folder: Path, size: int = 30) -> None:
    rows = []
    for name, work in (("All right", right_class(size)), ("A third wrong", mixed_class(size))):
        theirs = stock_nbgrader(folder / name / "nbgrader", work).seconds
        row = [name, f"{theirs / size:.2f}"]
        for one_core in (False, True):
            ours = grade_class(folder / name / str(one_core), work, one_core).seconds
            row.append(f"{ours / size:.2f} ({theirs / ours:.1f}×)")
        rows.append(row)
    header = [f"Seconds for each of {size}", "nbgrader", f"modemlab, {cores()} cores", "1 core"]
    print_table(header, rows)


def waits(folder: Path) -> None:
    """What a person waits for: the least of three runs each."""
    handout, work = folder / "handout", folder / "work"
    run(folder, "modemlab_grading", "release", "qpsk", "--out", handout)
    (handout / "qpsk.py").write_text(LOOPS, "utf-8")
    scripts = {
        "libraries.py": b"import hypothesis, numpy, pydantic.main, pytest\n",
        "imports.py": b"import modemlab.student.pytest_run\n",
    }
    write_files(scripts, handout)
    compileall.compile_dir(handout, quiet=1)  # As after a student's first run.
    demo = Path(__file__).with_name("demo.py").read_bytes()
    write_files({"loops/qpsk.py": LOOPS.encode(), "model/qpsk.py": MODEL.encode()}, work)
    write_files({"demo.py": demo}, work)
    cold = "modemlab_grading grade qpsk --regrade --out"
    commands = {
        "One from a cold start": (work, f"{cold} out/loops loops"),
        "The same for the model, in NumPy": (work, f"{cold} out/model model"),
        "A student's first pytest": (handout, "pytest --cache-clear"),
        "Each later pytest": (handout, "pytest"),
        "Importing what that needs": (handout, "imports"),
        "Importing the libraries alone": (handout, "libraries"),
        "modemlab --help": (work, "modemlab_grading --help"),
        "modemlab labs": (work, "modemlab_grading labs"),
        "make demo, after the install": (work, "demo out/demo"),
    }
    rows = []
    for name, (place, command) in commands.items():
        seconds = min(run(place, *command.split()).seconds for _ in range(3))
        rows.append([name, f"{seconds:.2f}"])
    print_table(["qpsk in plain loops", "Seconds"], rows)


def each_lab(folder: Path) -> None:
    """The model, and the model with its middle mutant in it. A first grading warms the process."""
    rows = []
    for lab in all_labs(BUILT_IN):
        harmless = recorded_survivors(lab)
        mutants = [found for name, found in lab_mutants(lab).items() if name not in harmless]
        file, mutant = mutants[len(mutants) // 2]
        right, wrong = model_submission(lab), model_submission(lab)
        wrong.files[file] = mutant.text.encode()
        grade(lab, right)
        rows.append([lab.name, *(f"{_cpu_to_grade(lab, work):.1f}" for work in (right, wrong))])
    print_table(["CPU seconds", "Right", "Wrong"], rows)


def _cpu_to_grade(lab: LabFolders, submission: Submission) -> float:
    def used() -> float:
        family = [psutil.Process(), *psutil.Process().children(recursive=True)]
        return sum(sum(process.cpu_times()[:4]) for process in family)

    before = used()
    grade(lab, submission)
    return used() - before


def scale(folder: Path, sizes: tuple[int, int] = (100, 1000)) -> None:
    costs = {n: grade_class(folder / str(n), right_class(n)) for n in sizes}
    rows = [[str(n), f"{c.seconds / n:.2f}", f"{c.megabytes:.0f}"] for n, c in costs.items()]
    print_table(["Submissions", "Seconds each", "Peak MB"], rows)
    small, large = (costs[n].seconds / n for n in sizes)
    say(f"On {cores()} cores, each of the many costs {large / small:.2f} times as much.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        parts = {"scale": scale, "labs": each_lab, "waits": waits, "nbgrader": against_nbgrader}
        for part in sys.argv[1:] or ["nbgrader", "waits", "labs"]:
            parts[part](Path(scratch))
