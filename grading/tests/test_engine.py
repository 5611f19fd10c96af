import csv
import inspect
import json
from dataclasses import replace

import numpy as np
import pytest

from helpers import MODEL, QPSK, QUICK, SHARED, graded, losing, modemlab
from modemlab.code.invoke import Functions
from modemlab.reports.html import render_report
from modemlab_grading.catalog import BUILT_IN, find_lab
from modemlab_grading.engine import Options
from modemlab_grading.engine.stand_ins import StandIn

SAMPLES = SHARED / "sample-class"


def only(*tasks, **options):
    return replace(QUICK, only=frozenset(tasks), **options)


def changed(old, new, text=MODEL):
    assert old in text
    return text.replace(old, new)


@pytest.fixture(scope="module")
def reversed_sign():
    text = changed("return float(np.angle", "return -float(np.angle")
    return graded(text, Options(slip_share=None))


def test_the_link_names_the_function_that_loses(reversed_sign):
    assert losing(reversed_sign) == {"phase_estimation", "link"}
    notes = reversed_sign.tasks["link"].notes
    assert len(notes) == 1
    assert notes[0].startswith("Your phase_estimation alone in the reference chain: loses")


def test_the_report_is_one_file_without_hidden_source(reversed_sign):
    page = render_report(reversed_sign)
    assert page.count('src="data:image/png;base64,') == page.count("src=") == 2
    assert "wrong sign" in page and "Smallest failing input" in page
    hidden = [(QPSK.secret / name).read_text("utf-8") for name in ("test_hidden.py", "mistakes.py")]
    code = [line.strip() for text in hidden for line in text.split("\n") if "(" in line]
    assert [line for line in code if line in page] == []


def test_a_slip_costs_part_of_its_task_and_shows_a_small_input():
    text = changed("t_end + 1)", "t_end)")
    task = graded(text, only("sync", shrink=True)).tasks["sync"]
    assert 15 < task.score < 30
    assert task.mistakes == {"window_end_excluded"}
    failure = next(check.failure for check in task.checks if check.failure)
    assert failure.message.endswith("Q=1, t_start=0, t_end=2) returned 1, expected 2.")


def test_an_uncatalogued_mistake_meets_the_general_detectors():
    task = graded(changed("/ np.sqrt(2))", "/ 2)"), only("qpsk")).tasks["qpsk"]
    assert task.feedback[0] == "Your result is too small by a factor of √2."


def test_a_wrong_column_is_stood_in_for_by_a_right_column():
    text = (QPSK.secret / "variants" / "columns_and_grid.py").read_text("utf-8")
    result = graded(
        changed("2 * b[0::2] + b[1::2]", "b[0::2] + 2 * b[1::2]", text), only("qpsk", "sync")
    )
    assert losing(result) == {"qpsk"}
    assert "judged with a correct qpsk" in result.tasks["sync"].notes[0]


def test_a_function_that_makes_up_for_a_wrong_one_keeps_its_points():
    text = changed("[1, 1j]", "[1, -1j]")
    result = graded(
        changed("c = qpsk(b_train)\n", "c = np.conj(qpsk(b_train))\n", text), only("qpsk", "sync")
    )
    assert losing(result) == {"qpsk"}


def test_functions_that_only_call_each_other_earn_nothing():
    text = "def qpsk(b): return detect(b)\ndef detect(r): return qpsk(r)"
    assert graded(text, only("qpsk", "detect")).score == 0


def test_a_task_says_which_other_blocks_it():
    text = (
        MODEL
        + "def detect(r): return sync(r, r, 1, 0, 0)\ndef sync(*a): raise NotImplementedError(1); 0 + 0"
    )
    assert "blocked by sync" in graded(text, only("detect")).tasks["detect"].feedback[0]


@pytest.mark.parametrize(
    ("body", "said"),
    [
        ("t_end", "only returns its argument"),
        ("0", "whatever its input"),
        ("None", "`return` missing"),
    ],
)
def test_an_echo_or_a_constant_earns_nothing(body, said):
    task = graded(f"def sync(mf, b, Q, t_start, t_end): return {body}", only("sync")).tasks["sync"]
    assert task.score == 0
    assert said in task.feedback[0]


def test_the_seed_alone_decides_the_inputs():
    text = changed("parts < 0", "parts < 0.01")
    first, again, other = (graded(text, only("detect", seed=seed)).tasks for seed in (1, 1, 2))
    assert first == again != other


def test_a_plot_is_shared_only_by_work_that_gives_the_same_answers():
    def plot(text):
        return graded(text, replace(QUICK, figures=True, only=frozenset())).figures[0].png

    turned = MODEL.replace("return float(np.angle", "return 0.01 + float(np.angle")
    assert plot(MODEL) == plot(f"{MODEL}\nUNUSED = 1\n") != plot(turned)


def test_a_students_text_is_escaped():
    result = graded(
        {"<b>.py": "def detect(r): raise ValueError('<script>x `<b>`')"}, only("detect")
    )
    page = render_report(result)
    assert "<code>&lt;b&gt;</code>" in page
    assert "&lt;script&gt;" in page and "<script>" not in page and "<b>" not in page


@pytest.mark.slow
@pytest.mark.skipif(not SAMPLES.exists(), reason="the sample class is not here")
def test_the_sample_class(tmp_path):
    assert modemlab("grade", "qpsk", "--class", SAMPLES / "qpsk", "--out", tmp_path).returncode == 0
    for row in csv.DictReader((SAMPLES / "expected.csv").read_text().splitlines()):
        tasks = json.loads((tmp_path / row["student"] / "result.json").read_bytes())["tasks"]
        lost = {name for name, task in tasks.items() if task["score"] < task["max_score"]}
        expected = set(row["loses_points_on"].split())
        assert lost - ({"link"} if expected else set()) == expected, row["student"]


def test_a_task_written_for_one_case_keeps_that_cases_points():
    text = "import numpy as np\ndef pampt(sps, ptype, pparms=[]):\n    if ptype == 'rect':\n        return np.ones(sps)\n    raise NotImplementedError"
    task = graded({"ptfun.py": text}, only("pampt"), find_lab("pam", BUILT_IN)).tasks["pampt"]
    assert 0 < task.score < task.max_score / 2


def test_a_stand_in_takes_lists_where_the_model_needs_arrays():
    def total(a: np.ndarray, b: np.ndarray, n: int = 2):
        return (a + b) * n

    model = Functions({"total": total})
    assert StandIn("total", inspect.signature(total), model, [0])([1], b=[2]) == [6]


def test_a_link_just_beyond_its_tolerance_gets_the_bits_that_it_takes_to_fail():
    """A phase that is always 0.14 rad off costs about 0.4 dB, and one of 0.2 rad about 0.8 dB."""

    def link_with(error):
        text = changed("return float(np.angle", f"return {error} + float(np.angle")
        return graded(text, only("qpsk", link=True))

    right, within, beyond = link_with(0), link_with(0.14), link_with(0.2)
    assert within.tasks["link"].is_full and not beyond.tasks["link"].is_full
    assert 0.5 < beyond.curves[0].loss_db < 1
    assert beyond.curves[0].points[0].bits >= right.curves[0].points[0].bits
