import ast
import os
import re
import subprocess
import sys

import pytest

from helpers import MODEL, QPSK, ROOT, modemlab
from modemlab.errors import UserError
from modemlab_grading.catalog import BUILT_IN, all_labs
from modemlab_grading.course.handout import handout_files, write_files
from modemlab_grading.course.stubs import BEGIN, END, strip_solutions

LABS = all_labs(BUILT_IN)


def statements(text):
    """Each run of three lines, so that a single common line is not taken for a leak."""
    lines = [line.strip() for line in text.split("\n") if line.strip()]
    return {"\n".join(lines[n : n + 3]) for n in range(max(1, len(lines) - 2))}


@pytest.fixture(scope="module")
def solutions():
    models = [(lab.secret / f"{m}.py").read_text("utf-8") for lab in LABS for m in lab.spec.modules]
    regions = [r for text in models for r in re.findall(f"{BEGIN}(.*?){END}", text, re.DOTALL)]
    return {run for region in regions for run in statements(region) if len(run) > 40}


@pytest.mark.parametrize("lab", LABS, ids=lambda lab: lab.name)
def test_a_handout_holds_no_secret(lab, solutions):
    files = handout_files(lab.spec)
    secret = [*(ROOT / "solutions").rglob("*.*"), *(ROOT / "reference").rglob("*.py")]
    assert not {path.read_bytes() for path in secret if path.is_file()} & set(files.values())
    for name, data in files.items():
        if name.endswith((".py", ".md", ".toml", ".grc")):
            text = "\n".join(line.strip() for line in data.decode().split("\n") if line.strip())
            assert "modemlab_reference" not in text and BEGIN not in text, name
            assert [run for run in solutions if run in text] == [], name


@pytest.mark.parametrize("lab", LABS, ids=lambda lab: lab.name)
def test_a_handout_is_complete(lab):
    files = handout_files(lab.spec)
    readme = files["README.md"].decode()
    figures = re.findall(r"!\[.*?\]\((.+?)\)", readme)
    assert figures and set(figures) <= files.keys()
    assert {"requirements.txt", "simulation.py", "test_public.py"} <= files.keys()
    for task, module in lab.spec.homes.items():
        (stub,) = [
            n for n in ast.parse(files[f"{module}.py"]).body if getattr(n, "name", "") == task
        ]
        assert task in readme and ast.get_docstring(stub) and stub.returns


def test_unpaired_markers_are_an_error():
    with pytest.raises(UserError, match="must lie between"):
        strip_solutions(MODEL.replace(END, "", 1), QPSK.secret)


def test_a_release_overwrites_no_work(tmp_path):
    (tmp_path / "qpsk.py").write_text("my work")
    run = modemlab("release", "qpsk", "--out", tmp_path)
    assert run.returncode == 2 and "would be overwritten" in run.stderr
    assert os.listdir(tmp_path) == ["qpsk.py"]


def student_pytest(folder, text=None, **environment):
    write_files(handout_files(QPSK.spec), folder)
    if text:
        (folder / "qpsk.py").write_text(text, "utf-8")
    command, environment = (
        [sys.executable, "-m", "pytest"],
        {**os.environ, "PYTEST_ADDOPTS": "", **environment},
    )
    run = subprocess.run(command, cwd=folder, env=environment, capture_output=True)
    return run.returncode, run.stdout.decode(errors="replace")


def test_untouched_stubs_read_not_written_yet(tmp_path):
    status, output = student_pytest(tmp_path)
    assert status == 1 and output.count("not written yet") == 4
    assert len(output.splitlines()) < 12


def test_an_exception_points_at_the_students_line_on_any_console(tmp_path):
    text = MODEL.replace("r.imag", "r.imga") + "input()\n"
    _, output = student_pytest(tmp_path, text, PYTHONIOENCODING="cp1252")
    assert re.search(r"qpsk.py, line \d+: parts = .* r.imga", output)
    assert "70/85" in output and "Traceback" not in output and "\\u" not in output


@pytest.mark.slow
def test_an_endless_loop_is_stopped_locally(tmp_path):
    _, output = student_pytest(
        tmp_path, MODEL + "def detect(r):\n    while True:\n        r = r + 0"
    )
    assert "Does every loop end?" in output and "70/85" in output


def test_kept_examples_give_the_same_report_and_follow_the_checks(tmp_path):
    def again():
        run = subprocess.run([sys.executable, "-m", "pytest"], cwd=tmp_path, capture_output=True)
        return run.stdout.decode()

    wrong = MODEL.replace("t_end + 1)", "t_end)")
    _, first = student_pytest(tmp_path, wrong)
    kept = {path: path.stat().st_mtime_ns for path in tmp_path.glob(".pytest_cache/**/*.pickle")}
    damaged = min(kept)
    damaged.write_bytes(damaged.read_bytes()[:99])
    assert again() == first and "Public checks: 85/85" not in first
    assert [path for path in kept if path.stat().st_mtime_ns != kept[path]] == [damaged]

    checks = tmp_path / "test_public.py"
    checks.write_bytes(checks.read_bytes().replace(b"[45, 135, 225, 315]", b"[135, 225, 315, 45]"))
    assert "sends each bit pair to its point" in again()
