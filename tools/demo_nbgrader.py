"""A short round trip through stock nbgrader: python tools/demo_nbgrader.py DIR"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat

LAB = "qpsk"
MARKER = ".nbgrader-demo"
SLIPS = {"student01": ("", ""), "student02": ("t_end + 1)", "t_end)")}
"""What each student gets wrong, as a change to the model solution."""


def run(folder: Path, tool: str, *arguments: str) -> None:
    print(f"{folder.name}$ {tool} {' '.join(arguments)}", flush=True)
    module = "modemlab_grading" if tool == "modemlab" else tool
    # `submit` keeps a copy in Jupyter's data folder, which must not be the user's real one.
    environment = os.environ | {"JUPYTER_DATA_DIR": str(folder / ".jupyter")}
    command = [sys.executable, "-m", module, *arguments]
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stdout + done.stderr)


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
    run(out, "modemlab", "nbgrader", "init", course.name, LAB)
    run(course, "nbgrader", "generate_assignment", LAB)
    run(course, "nbgrader", "release_assignment", LAB)
    for student, slip in SLIPS.items():
        home, notebook = out / student, Path(LAB, f"{LAB}.ipynb")
        home.mkdir()
        shutil.copy(course / "student_nbgrader_config.py", home / "nbgrader_config.py")
        run(home, "nbgrader", "fetch_assignment", LAB)
        fill_in(home / notebook, course / "source" / notebook, slip)
        run(home, "nbgrader", "submit", LAB, "--student", student)
    for step in ("collect", "autograde", "generate_feedback"):
        run(course, "nbgrader", step, LAB)
    run(course, "nbgrader", "export")
    print((course / "grades.csv").read_text("utf-8"))
    print(f"Feedback: {course / 'feedback' / 'student02' / LAB / LAB}.html")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]).resolve())
