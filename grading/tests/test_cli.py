import json

import pytest

from helpers import modemlab


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["grade", "qspk", "."], "There is no lab named 'qspk'. Did you mean qpsk?"),
        (["grade", "qpsk", "nowhere.py"], "nowhere.py does not exist"),
        (["grade", "qpsk", "--class", "."], "is empty"),
    ],
)
def test_bad_input_gets_one_line(tmp_path, arguments, said):
    run = modemlab(*arguments, "--out", "out", cwd=tmp_path)
    assert run.returncode == 2
    assert said in run.stderr and len(run.stderr.splitlines()) == 1


def test_an_empty_submission_gets_a_line_and_a_zero(tmp_path):
    (tmp_path / "=student01").mkdir()
    run = modemlab("grade", "qpsk", "=student01", "--out", "out", cwd=tmp_path)
    assert run.returncode == 0
    assert run.stdout.startswith("The submission is empty. Hand in qpsk.py.")
    result = json.loads((tmp_path / "out" / "=student01" / "result.json").read_bytes())
    assert (result["format"], result["score"], result["max_score"]) == (1, 0, 100)
    assert "\n'=student01," in (tmp_path / "out" / "grades.csv").read_text("utf-8")


def test_debug_may_stand_after_the_subcommand_of_a_group(tmp_path):
    run = modemlab("nbgrader", "init", ".", "qspk", "--debug", cwd=tmp_path)
    assert "Traceback" in run.stderr and "There is no lab named 'qspk'" in run.stderr
