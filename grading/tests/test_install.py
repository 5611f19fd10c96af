"""Installed outside the checkout, as instructors and students do it."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from helpers import MODEL, ROOT

pytestmark = pytest.mark.slow


def run(*command, cwd):
    environment = {
        k: v for k, v in os.environ.items() if not k.startswith(("PYTEST", "PYTHONPATH"))
    }
    done = subprocess.run(
        list(map(str, command)), cwd=cwd, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    """A new environment with what a handout requires, and nothing else."""
    home = tmp_path_factory.mktemp("home")
    run(sys.executable, "-m", "modemlab_grading", "release", "qpsk", "--out", "handout", cwd=home)
    run(sys.executable, "-m", "venv", "env", cwd=home)
    run(
        home / "env/bin/pip",
        "install",
        "-q",
        "--no-compile",
        "-r",
        "handout/requirements.txt",
        cwd=home,
    )
    return home


def test_a_student_needs_no_grader(home):
    (home / "handout/qpsk.py").write_text(MODEL, "utf-8")
    assert "85/85" in run(home / "env/bin/pytest", cwd=home / "handout")
    run(home / "env/bin/python", "simulation.py", cwd=home / "handout")
    assert (home / "handout/ber.png").stat().st_size > 10_000


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_an_installed_grader_works_and_keeps_its_secrets(home, origin):
    pip, modemlab = home / "env/bin/pip", home / "env/bin/modemlab"
    if origin == "wheel":
        run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", home, ROOT, cwd=home)
        (source,) = home.glob("*.whl")
    elif (ROOT / ".git").exists() and shutil.which("git"):
        source = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("this is not a git checkout")
    run(pip, "uninstall", "-q", "-y", "modemlab", cwd=home)
    run(pip, "install", "-q", source, cwd=home)
    (model,) = home.glob("env/**/modemlab_grading/labs/solutions/qpsk/qpsk.py")
    thief = f"def detect(r):\n    stolen = {{}}\n    exec(open({str(model)!r}).read(), stolen)\n"
    (home / "thief.py").write_text(f"{MODEL}\n{thief}    return stolen['detect'](r)", "utf-8")

    run(modemlab, "release", "qpsk_studies", "--out", f"{origin}/handout", cwd=home)
    assert b"def training_sequence" in (home / origin / "handout/signals.py").read_bytes()
    run(modemlab, "grade", "qpsk", model, "thief.py", "--out", f"{origin}/out", cwd=home)
    honest, stolen = (
        json.loads((home / origin / "out" / n / "result.json").read_bytes())
        for n in ("qpsk", "thief")
    )
    assert (honest["score"], stolen["score"]) == (100, 70)
    assert "PermissionError" in stolen["tasks"]["detect"]["feedback"][0]
