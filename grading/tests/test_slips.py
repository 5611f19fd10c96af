"""A slip is charged once, and only on proof."""

from dataclasses import replace

import pytest

from classroom import write
from helpers import MODEL, graded, losing
from modemlab.reports.html import render_report
from modemlab_grading.catalog import LabFolders
from modemlab_grading.diagnosis import edit_search, model_comparison
from modemlab_grading.engine import Options, mending

LAB = """
title = "Norms"
modules = ["norms"]
[tasks]
power = { points = 20 }
length = { points = 40, may_not_call = ["numpy.linalg.norm"] }
peak = { points = 10 }
shifted = { points = 30 }
answer = { points = 5 }
"""
HELPER = """
def energy(x):
    return sum(v * v for v in x)
"""
TASKS = """
def power(x):
    return energy(x) / len(x)

def length(x):
    return energy(x) ** 0.5

def peak(x):
    return max(abs(v) for v in x)

def shifted(x, way):
    if way == "up":
        return [v + 3 for v in x]
    return [v - 3 for v in x]

def answer():
    return 6 * 7
"""
RIGHT = HELPER + TASKS
CHECKS = """
import reference
from hypothesis import given, strategies as st
from modemlab import expect, points
from modemlab.strategies import arrays, decimals

X = arrays(decimals(-9, 9), 2, 6)
"""
CHECK = '''
@points({weight})
@given({inputs})
def test_{name}_{weight}(student, {names}):
    """{name} is right."""
    expect(student.{name}({names})).to_be_close(reference.{name}({names}))
'''
CHECKS += "".join(
    CHECK.format(name=n, weight=1, inputs="X", names="x") for n in ("power", "length", "peak")
)
CHECKS += CHECK.format(name="shifted", weight=9, inputs="X, st.just('up')", names="x, way")
CHECKS += CHECK.format(name="shifted", weight=1, inputs="X, st.just('down')", names="x, way")
CHECKS += '''
@points(1)
def test_answer(student):
    """answer is right."""
    expect(student.answer()).to_equal(42)
'''
MISTAKES = '''
from modemlab_grading.authoring import mistake

@mistake("peak")
def range_for_peak(x):
    """You return the range of the values."""
    return max(x) - min(x)

@mistake("peak", is_slip=False)
def first_value(x):
    """You look at the first value only."""
    return abs(x[0])
'''
OPTIONS = Options(figures=False)


@pytest.fixture(scope="module")
def norms(tmp_path_factory):
    files = {
        "assignments/norms/lab.toml": LAB,
        "assignments/norms/norms.py": "def power(x): ...\ndef length(x): ...\ndef peak(x): ...\ndef shifted(x, way): ...\ndef answer(): ...\n",
        "solutions/norms/norms.py": RIGHT,
        "solutions/norms/reference.py": RIGHT,
        "solutions/norms/mistakes.py": MISTAKES,
        "solutions/norms/test_hidden.py": CHECKS,
    }
    lab = LabFolders(write(tmp_path_factory.mktemp("norms"), files), "norms")

    def grade(*changes, more=None, start=RIGHT, **options):
        text = start
        for old, new in changes:
            assert text.count(old) == 1
            text = text.replace(old, new)
        return graded({"norms.py": text, **(more or {})}, replace(OPTIONS, **options), lab)

    return grade


@pytest.fixture(autouse=True)
def small_budget(monkeypatch):
    monkeypatch.setattr(edit_search, "TASK_EDITS", 400)


IN_HELPER = ("v * v", "v + v")
IN_PEAK = ("abs(v) for", "v for")


def charges(result):
    return [(slip.task, slip.cost, slip.mended) for slip in result.slips]


def test_right_work_has_no_slip(norms):
    result = norms()
    assert (result.score, result.slips, result.score_as_handed_in) == (105, [], None)


def test_a_slip_in_a_helper_file_costs_half_of_the_largest_task(norms):
    helper = {"tools.py": HELPER.replace(*IN_HELPER)}
    result = norms(start="from tools import energy\n" + TASKS, more=helper)
    assert charges(result) == [("length", 20, ["power", "length"])]
    assert (result.score, result.score_as_handed_in) == (85, 45)
    assert (result.tasks["power"].score, result.tasks["power"].score_as_handed_in) == (20, 0)
    page = render_report(result)
    assert "tools.py, line 3" in page and "v * v" not in page + result.model_dump_json()


def test_a_slip_never_costs_more_than_as_handed_in(norms):
    assert charges(norms(("v - 3", "v - 2"))) == [("shifted", 3, ["shifted"])]


def test_three_slips_are_charged_once_each(norms):
    result = norms(IN_HELPER, IN_PEAK, ("v + 3", "v * 3"))
    assert [slip.cost for slip in result.slips] == [20, 5, 15] and result.score == 65


def test_a_second_slip_behind_the_first_is_found(norms):
    result = norms(IN_HELPER, ("** 0.5", "** 1.5"))
    assert charges(result) == [("power", 10, ["power"]), ("length", 20, ["length"])]


@pytest.mark.parametrize(("share", "score"), [(0.25, 95), (1, 65), (None, 45)])
def test_the_policy_sets_the_share_or_turns_the_rule_off(norms, share, score):
    result = norms(IN_HELPER, slip_share=share)
    assert result.score == score and "norms.py, line 3" in result.tasks["length"].feedback[0]


def test_undoing_a_known_mistake_counts_unless_it_is_a_shortcut(norms):
    body = "return max(abs(v) for v in x)"
    result = norms((body, "low, *_, high = sorted(x)\n    return high - low"))
    assert (
        charges(result) == [("peak", 5, ["peak"])] and result.slips[0].mistake == "range_for_peak"
    )
    assert norms((body, "return abs(x[0])")).tasks["peak"].score == 0


@pytest.mark.parametrize("body", ["raise NotImplementedError", "return 1.0", "return x", "pass"])
def test_a_stub_a_constant_or_an_echo_is_no_slip(norms, body):
    result = norms(("return max(abs(v) for v in x)", body))
    assert (result.tasks["peak"].score, result.slips) == (0, [])


def test_a_missing_return_is_a_slip(norms):
    assert norms(("return max(", "top = max(")).tasks["peak"].score == 5


def test_a_real_search_that_a_slip_turns_into_an_echo_is_mended():
    search = """
def sync(mf, b_train, Q, t_start, t_end):
    c, best, place = qpsk(b_train), -1, t_start
    for t in range(t_start, t_end + 1):
        metric = abs(np.vdot(mf[t : t + Q * len(c) : Q], c))
        if metric > best:
            place = t
    return place
"""
    assert charges(graded(MODEL + search, replace(OPTIONS, link=False))) == [("sync", 15, ["sync"])]


def test_an_answer_is_never_mended(norms):
    result = norms(("6 * 7", "6 * 6"))
    assert (result.tasks["answer"].score, result.slips) == (0, [])
    assert "small change" not in " ".join(result.tasks["answer"].feedback)


def test_an_edit_that_makes_another_task_worse_is_no_slip(norms):
    """The helper is right for `power`, and `length` needs more than one edit."""
    result = norms(("energy(x) ** 0.5", "(energy(x) + sum(x) + x[0] * 5) ** 0.5"))
    assert (losing(result), result.slips) == ({"length"}, [])


def test_an_edit_that_only_stops_a_later_definition_from_loading_is_no_slip(norms):
    later = "\nSIZES = [1]\ndef peak(x, n=SIZES[0]):\n    return sum(x) * 17 + x[0] ** 3\n"
    result = norms(start=RIGHT + later)
    assert (result.tasks["peak"].score, result.slips) == (0, [])


def test_tasks_that_fail_through_one_function_are_listed(norms):
    result = norms(("sum(v * v for v in x)", "7 * abs(x[0]) + len(x) ** 3"))
    (shared,) = result.shared_failures
    assert (shared.place.function, shared.tasks, result.slips) == (
        "energy",
        ["power", "length"],
        [],
    )


def test_a_search_that_breaks_leaves_the_floor_and_tells_a_person(norms, monkeypatch):
    monkeypatch.setattr(mending.Mender, "_verify", lambda *_: {}[[]])
    result = norms(IN_HELPER)
    assert result.score == 45 and "may be too low" in result.review[0]
    assert "unhashable" in result.diagnosis_faults[0]


def test_a_fault_in_diagnosis_costs_only_the_hint(norms, monkeypatch):
    monkeypatch.setattr(model_comparison.Comparison, "cause", lambda *_: {}[[]])
    result = norms(("max(abs(v) for v in x)", "sum(x) ** 3 + x[0]"), repair=False)
    assert result.score == 95 and "unhashable" in result.diagnosis_faults[0]


def test_state_between_calls_is_named_and_mended(norms):
    kept = "def peak(x, seen=[]):\n    seen += [abs(v) for v in x]\n    return seen[-len(x)] * 0 + sum(seen) - sum(seen[-len(x):]) + max(seen[-len(x):])"
    result = norms(("def peak(x):\n    return max(abs(v) for v in x)", kept), repair=False)
    assert "kept from one call to the next" in result.tasks["peak"].feedback[0]
    simple = "def shifted(x, way, out=[]):\n    out += [v + (3 if way == 'up' else -3) for v in x]\n    return out\n"
    assert "keeps its value between calls" in norms(start=RIGHT + simple).slips[0].kind


def test_is_for_equals_is_named(norms):
    assert "`is` is used" in norms(('way == "up"', 'way is "up"')).slips[0].kind


def test_an_unwritten_branch_says_that_the_others_are_right(norms):
    result = norms(("return [v - 3 for v in x]", "raise NotImplementedError"))
    said = "shifted is not written yet for way = 'down'. The other cases that were tried are right."
    assert (result.tasks["shifted"].feedback[0], result.score) == (said, 102)


@pytest.mark.parametrize(
    "call",
    [
        "import numpy as np\n    return np.linalg.norm(x)",
        "from numpy.linalg import norm as size\n    return size(x)",
        "from numpy import linalg\n    return getattr(linalg, 'norm')(x)",
    ],
)
def test_a_librarys_version_is_flagged_or_scores_zero(norms, call):
    change = ("return energy(x) ** 0.5", call)
    flagged = norms(change)
    assert flagged.score == 105 and "numpy.linalg.norm (norms.py, line 10)" in flagged.review[0]
    assert norms(change, library_calls="zero").score == 65


def test_comparing_with_the_library_at_the_top_level_is_free(norms):
    text = RIGHT + "import numpy as np\nprint(length([3, 4]), np.linalg.norm([3, 4]))\n"
    assert norms(start=text).review == []


def test_the_link_is_graded_as_mended_and_drawn_as_handed_in():
    result = graded(MODEL.replace("return float(np.angle", "return -float(np.angle"), OPTIONS)
    assert charges(result) == [("phase_estimation", 12.5, ["phase_estimation"])]
    assert (result.score, result.tasks["link"].score_as_handed_in) == (87.5, 0)
    assert result.curves[0].loss_db > 3


def test_a_known_mistake_keeps_its_hint_though_the_students_form_crashes_at_an_edge():
    result = graded(MODEL.replace("t_end + 1", "t_end"), replace(OPTIONS, link=False))
    assert result.tasks["sync"].feedback[0].startswith("Your search stops one sample early")
    assert charges(result) == [("sync", 8.89, ["sync"])]


def test_a_name_from_another_version_is_held_and_is_no_slip(norms):
    start = f"import numpy as np\n{RIGHT}"
    result = norms(("abs(v) for v in x", "abs(v) for v in np.msort(x)"), start=start)
    assert ([hold.kind for hold in result.holds], result.slips) == (["library version"], [])


def test_no_imaginary_unit_is_missing_from_a_side_of_a_comparison():
    wrong = """
def detect(r):
    bits = []
    for symbol in r:
        bits += [int(symbol.real < 0), int(symbol.imag <= 0.2 + abs(symbol) ** 2 / 5)]
    return bits
"""
    result = graded(MODEL + wrong, replace(OPTIONS, link=False, only=frozenset({"detect"})))
    assert losing(result) == {"detect"}
    assert "imaginary unit" not in render_report(result)
