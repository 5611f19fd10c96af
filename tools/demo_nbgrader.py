"""A short round trip through stock nbgrader: python tools/demo_nbgrader.py DIR"""

import io
import os
import shutil
import sys
from contextlib import redirect_stderr, suppress
from pathlib import Path
from unittest.mock import patch

import nbformat
from jupyter_core.application import NoStart
from nbgrader.apps import NbGraderApp

from modemlab_grading.cli import main as modemlab

LAB = "qpsk"
MARKER = ".nbgrader-demo"
SLIPS = {"student01": ("", ""), "student02": ("t_end + 1)", "t_end)")}
"""What each student gets wrong, as a change to the model solution."""


def nbgrader(folder: Path, *arguments: str) -> str:
    """Run a stock command in this process, since starting nbgrader takes seconds. Gives its log."""
    app, log, before = NbGraderApp.instance(), io.StringIO(), Path.cwd()
    # `submit` keeps a copy in Jupyter's data folder, which must not be the user's real one.
    data = patch.dict(os.environ, JUPYTER_DATA_DIR=str(folder / ".jupyter"))
    os.chdir(folder)
    try:
        with (
            data,
            redirect_stderr(log),
            suppress(NoStart),
            patch.object(sys, "path", list(sys.path)),
        ):
            app.initialize(list(arguments))
            app.start()
    except SystemExit as end:
        if end.code:
            sys.exit(f"{log.getvalue()}nbgrader {arguments[0]} failed ({end.code}).")
    finally:
        app.reset()
        os.chdir(before)
    return log.getvalue()


def run(folder: Path, *arguments: str) -> None:
    print(f"{folder.name}$ nbgrader {' '.join(arguments)}", flush=True)
    nbgrader(folder, *arguments)


def fill_in(path: Path, source: Path, slip: tuple[str, str]) -> None:
    notebook = nbformat.read(path, 4)
    for cell, model in zip(notebook.cells, nbformat.read(source, 4).cells, strict=True):
        lines = model.source.replace(*slip).split("\n")
        cell.source = "\n".join(line for line in lines if not line.endswith(" SOLUTION"))
    nbformat.write(notebook, path)


def main(out: Path) -> None:
    if (out / MARKER).exists():
        shutil.rmtree(out)
    elif out.exists() and any(out.iterdir()):
        sys.exit(f"{out} is not empty. Name a new folder.")
    out.mkdir(parents=True, exist_ok=True)
    (out / MARKER).touch()
    course = out / "course"
    print(f"$ modemlab nbgrader init {course} {LAB}")
    modemlab(["nbgrader", "init", str(course), LAB], standalone_mode=False)
    run(course, "generate_assignment", LAB)
    run(course, "release_assignment", LAB)
    for student, slip in SLIPS.items():
        home, notebook = out / student, Path(LAB, f"{LAB}.ipynb")
        home.mkdir()
        shutil.copy(course / "student_nbgrader_config.py", home / "nbgrader_config.py")
        run(home, "fetch_assignment", LAB)
        fill_in(home / notebook, course / "source" / notebook, slip)
        run(home, "submit", LAB, "--student", student)
    for step in ("collect", "autograde", "generate_feedback"):
        run(course, step, LAB)
    run(course, "export")
    print((course / "grades.csv").read_text("utf-8"))
    print(f"Feedback: {course / 'feedback' / 'student02' / LAB / LAB}.html")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]).resolve())
