"""Shared by the tests of the staff tools."""

import errno
import subprocess
import sys
from pathlib import Path

from modemlab_grading.catalog import BUILT_IN, find_lab
from modemlab_grading.engine import Options, grade
from modemlab_grading.intake.files import from_files

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
QPSK = find_lab("qpsk", BUILT_IN)
MODEL = (QPSK.secret / "qpsk.py").read_text("utf-8")
QUICK = Options(link=False, figures=False, shrink=False, repair=False)
LANDLOCK_CREATE_RULESET = 444


def modemlab(*args, **options):
    """Run the real command."""
    command = [sys.executable, "-m", "modemlab_grading", *map(str, args)]
    return subprocess.run(command, capture_output=True, text=True, **options)


def graded(files, options=QUICK, lab=QPSK, **more):
    """Grade files, or the text of qpsk.py, in the sandbox."""
    files = {"qpsk.py": files} if isinstance(files, str | bytes) else files
    data = {name: text.encode() if isinstance(text, str) else text for name, text in files.items()}
    return grade(lab, from_files("student01", data), options, **more)


def losing(result):
    """The tasks that lost points."""
    return {name for name, task in result.tasks.items() if task.score < task.max_score}


def without_landlock():
    """As `preexec_fn`: the new process and its children meet a kernel that has no Landlock."""
    import pyseccomp

    rules = pyseccomp.SyscallFilter(pyseccomp.ALLOW)
    rules.add_rule(pyseccomp.ERRNO(errno.ENOSYS), LANDLOCK_CREATE_RULESET)
    rules.load()
