"""Run `release`, a student's `pytest` and `grade` on Windows Python, under Wine.

    python tools/try_windows.py [--folder DIR] [LAB...]

Needs `micromamba` and a 64-bit `wine` on the PATH. The first run installs conda-forge's win-64
Python and PyPI's Windows wheels into DIR, and later runs use them again. It is not part of CI.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from packaging.requirements import Requirement

from modemlab.support.toml_tables import tomllib
from modemlab_grading.catalog import BUILT_IN, LabFolders, find_lab

PYTHON = "3.11"
WINDOWS = {"sys_platform": "win32", "python_version": PYTHON}
FOR_WINE = ["pydantic==2.7.1", "rpds-py==0.18.0", "colorama"]
"""Newer builds of the first two call a function that Wine 8 lacks. pip skips colorama on Linux."""


class Wine:
    """A Windows Python in a folder, with a Wine prefix of its own."""

    def __init__(self, folder: Path) -> None:
        self.home = folder / "python"
        self.environment = {
            name: value for name, value in os.environ.items() if not name.startswith("PYTHON")
        }
        self.environment |= {
            "WINEPREFIX": str(folder / "prefix"),
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": "ucrtbase=n,b;mscoree=;mshtml=",
            "WINEPATH": windows_path(self.home / "Library" / "bin"),
        }

    def install(self) -> None:
        """Install Python and this project's dependencies, unless that has been done."""
        if not (self.home / "python.exe").exists():
            create = ["micromamba", "create", "-y", "-q", "-p", str(self.home), "-c", "conda-forge"]
            subprocess.run([*create, "--platform", "win-64", f"python={PYTHON}"], check=True)
        project = tomllib.loads((BUILT_IN / "pyproject.toml").read_text("utf-8"))["project"]
        needed = [Requirement(line) for line in project["dependencies"]]
        wanted = [r for r in needed if not r.marker or r.marker.evaluate(WINDOWS)]
        packages = [*(f"{r.name}{r.specifier}" for r in wanted), *FOR_WINE]
        record = self.home / "installed.json"
        if record.exists() and json.loads(record.read_text()) == packages:
            return
        pip = [sys.executable, "-m", "pip", "install", "-q", "--upgrade", "--no-compile"]
        pip += ["--target", str(self.home / "Lib" / "site-packages"), "--only-binary=:all:"]
        pip += ["--platform", "win_amd64", "--python-version", PYTHON]
        subprocess.run([*pip, *packages], check=True)
        record.write_text(json.dumps(packages))

    def python(self, *arguments: str, cwd: Path, is_staff: bool = False) -> str:
        """Run Python and return what it printed. Only staff have this checkout on their path."""
        environment = dict(self.environment)
        if is_staff:
            folders = [BUILT_IN / name for name in ("autograder", "grading", "reference")]
            environment["PYTHONPATH"] = ";".join(map(windows_path, folders))
        print(f"> python {' '.join(arguments)}", flush=True)
        command = ["wine", str(self.home / "python.exe"), *arguments]
        run = subprocess.run(
            command,
            cwd=cwd,
            env=environment,
            input=b"",
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        output = run.stdout.decode("cp1252", "replace").replace("\r\n", "\n")
        print(output, flush=True)
        return output


def windows_path(path: Path) -> str:
    """Return the path under which Wine shows a file of this machine."""
    return "Z:" + str(path.resolve()).replace("/", "\\")


def try_lab(wine: Wine, lab: LabFolders, work: Path) -> dict[str, bool]:
    """Go through one lab as its instructor and a student do, and return what went right."""
    handout = work / f"{lab.name} handout"
    staff = ("-m", "modemlab_grading")
    wine.python(*staff, "release", lab.name, "--out", handout.name, cwd=work, is_staff=True)
    made = ["handout.html", f"{lab.name}.ipynb", "test_public.py"]
    if not all((handout / name).exists() for name in made):
        return {"release": False}
    went_right = {"release": True}
    went_right["pytest on the stubs"] = "not written yet" in wine.python(
        "-m", "pytest", cwd=handout
    )

    for name, data in lab.model_files().items():
        (handout / name).write_bytes(data.replace(b"\n", b"\r\n"))
    output = wine.python("-m", "pytest", cwd=handout)
    went_right["pytest on the model"] = "Public checks: " in output and "Not met" not in output

    wine.python(*staff, "grade", lab.name, handout.name, "--out", lab.name, cwd=work, is_staff=True)
    results = [json.loads(path.read_bytes()) for path in (work / lab.name).glob("*/result.json")]
    tasks = [task for result in results for task in result["tasks"].values()]
    went_right["grade"] = bool(tasks) and all(t["score"] >= t["max_score"] for t in tasks)
    return went_right


def main() -> int:
    """Try the labs that are named, or qpsk. Returns 1 if any step went wrong."""
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("labs", nargs="*", default=["qpsk"], metavar="LAB")
    parser.add_argument("--folder", type=Path, default=BUILT_IN / "build" / "windows")
    options = parser.parse_args()
    for program in ("micromamba", "wine"):
        if not shutil.which(program):
            parser.error(f"{program} is not on the PATH. Install it, and run this again.")
    labs = [find_lab(name, BUILT_IN) for name in options.labs]
    wine = Wine(options.folder.resolve())
    wine.install()
    with tempfile.TemporaryDirectory(prefix="modemlab on Windows é ") as work:
        wine.python("-c", "import sys; print(sys.version)", cwd=Path(work))
        steps = {lab.name: try_lab(wine, lab, Path(work)) for lab in labs}
    for name, went_right in steps.items():
        for step, is_right in went_right.items():
            print(f"{name}: {step}: {'ok' if is_right else 'FAILED'}")
    return 0 if all(all(went_right.values()) for went_right in steps.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
