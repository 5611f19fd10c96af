"""`modemlab similar`: what it sees through, what it discounts, and what it writes."""

import csv
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

from classroom import RIGHT
from modemlab.code.source import Source
from modemlab.results import CheckResult, CodePlace, Failure, Slip, Standing, TaskResult
from modemlab_grading.catalog import BUILT_IN, find_lab
from modemlab_grading.cli import main
from modemlab_grading.intake.submissions import RESERVED
from modemlab_grading.similarity import run
from modemlab_grading.similarity.handout import handout_patterns
from modemlab_grading.similarity.page import UNUSUAL
from modemlab_grading.similarity.profile import Profile, code_patterns
from modemlab_grading.similarity.scores import Comparison
from similar import disguises
from similar.corpus import MEASURED, REWRITTEN, WRITTEN, store

QPSK = find_lab("qpsk", BUILT_IN).spec
TASKS = list(QPSK.homes)
SOLUTIONS = WRITTEN["qpsk"]


def patterns(*texts, functions=("f",)):
    sources = [Source(f"file{number}.py", text) for number, text in enumerate(texts)]
    return code_patterns(sources, functions)


def make_class(out, **more):
    for student, text in (SOLUTIONS | more).items():
        store(out, QPSK, student, text)
    return out


def similar(*words, status=0):
    done = CliRunner().invoke(main, ["--course", "none", "similar", *map(str, words)])
    assert done.exit_code == status, done.output
    return done.output


def scores(out):
    with (out / "similar.csv").open(encoding="utf-8", newline="") as file:
        header, *rows = csv.reader(file)
    assert header == ["student_a", "student_b", "score"]
    return {(first, second): float(score) for first, second, score in rows}


def page(out):
    return (out / "similar.html").read_text("utf-8")


@pytest.mark.parametrize(
    "body",
    [
        "first = np.sum(b * 2)\n return first > a",
        "twice = 2.0 * b\n unused = [k for k in a]\n print(twice)\n return a < twice.sum()",
        "'''Words.'''\n b *= 2  # doubled\n return (sum(b)\n   > a)",
    ],
)
def test_spelling_leaves_no_trace(body):
    plain = patterns("from numpy import sum as total\ndef f(x, y):\n return x < total(2 * y)")
    assert patterns(f"import numpy as np\ndef f(a, b):\n {body}") == plain
    assert patterns("def f(x, y):\n return x < sum(2 - y)") != plain


@pytest.mark.parametrize("disguise", MEASURED[:4])
def test_names_order_comments_and_dead_code_leave_no_trace(disguise):
    for name, text in SOLUTIONS.items():
        copy = disguise(text, TASKS, disguises.seeded(name))
        assert patterns(copy, functions=TASKS) == patterns(text, functions=TASKS), name


@pytest.mark.parametrize(
    "files",
    [
        ["def f(x):\n return inner(x)\ndef inner(y):\n return BODY"],
        ["import file1\ndef f(x):\n return file1.inner(x)", "def inner(y):\n return BODY"],
        ["from file1 import inner as g\nf = lambda x: g(x)", "def inner(y):\n return BODY"],
        ["class A:\n def go(y):\n  return BODY\ndef f(x):\n return A().go()"],
        ["def g(:\ndef f(y):\n if y:\n  return f(y - 1)\n return BODY"],
        ["def f(y):\n out = []\n for k in range(3):\n  out.append(BODY)\n return out"],
    ],
)
def test_code_is_found_wherever_a_function_keeps_it(files):
    body = "abs(y[::3] ** 5 - y[1] / 7)"
    wanted = patterns(f"def f(y):\n return {body}")["f"]
    found = patterns(*(text.replace("BODY", body) for text in files))["f"]
    assert len(wanted & found) > len(wanted) / 2


def test_odd_code_stops_nothing():
    deep = "def f(x):\n return " + " + ".join(["x"] * 900)
    huge = "def g(x):\n return x + 0x" + "f" * 9000
    assert list(patterns(deep + "\n" + huge, functions=["f", "g"])) == ["g"]


def test_rewritten_copies_come_first_and_no_grade_changes(tmp_path):
    copies = {f"z_{name}": text for name, text in REWRITTEN["tuning"]["qpsk"].items()}
    out = make_class(tmp_path, **copies)
    before = {path: path.read_bytes() for path in out.rglob("*.json")}
    assert "Compared 19 submissions" in similar(out)
    found = scores(out)
    assert set(list(found)[:3]) == {(name[2:], name) for name in copies}
    assert list(found.values()) == sorted(found.values(), reverse=True)
    assert before == {path: path.read_bytes() for path in out.rglob("*.json")}
    assert 'class="line rare"' in page(out)
    assert {run.SHEET, run.PAGE} <= RESERVED


def test_converging_work_is_shown_as_ordinary(tmp_path):
    usual = {f"usual{number}": SOLUTIONS["slices"] for number in range(12)}
    out = make_class(tmp_path, twin=SOLUTIONS["from_matlab"], **usual)
    similar(out)
    (first, top), (_, second) = list(scores(out).items())[:2]
    assert first == ("from_matlab", "twin") and top > UNUSUAL > second
    assert page(out).count("in the range of independent work") == 49
    assert "Nearly the same in 11 other submissions" in page(out)
    assert not re.search("plagiar|cheat|copied|suspic|misconduct", page(out), re.IGNORECASE)


def test_the_same_code_is_not_called_independent_in_a_tiny_class(tmp_path):
    out = make_class(tmp_path, twin=SOLUTIONS["slices"])
    for name in SOLUTIONS.keys() - {"slices", "from_matlab"}:
        shutil.rmtree(out / name)
    similar(out)
    assert scores(out)["slices", "twin"] < UNUSUAL
    closest = page(out).partition('id="pair-1"')[2].partition("</summary>")[0]
    assert "the same code throughout" in closest and "independent" not in closest


def test_the_handout_counts_for_nothing():
    given = (QPSK.folder / "signals.py").read_text("utf-8")
    names = list(Source("signals.py", given).functions)
    profiles = [Profile(patterns(given, functions=names))] * 2
    assert Comparison(profiles).scores[0, 1] > 0
    assert Comparison(profiles, handout_patterns(QPSK)).scores[0, 1] == 0


def failing(**failure):
    check = CheckResult(label="", score=0, max_score=1, failure=Failure(message="", **failure))
    return {"tasks": {"sync": TaskResult(score=0, max_score=1, checks=[check])}}


@pytest.mark.parametrize(
    "mistake",
    [
        failing(mistake="window_end", cause="It stops early."),
        failing(call="sync(1)", actual="7"),
        {"slips": [Slip(kind="A sign.", place=CodePlace(), task="sync", cost=1, mended=[])]},
    ],
)
def test_a_shared_mistake_weighs_more_the_rarer_it_is(tmp_path, mistake):
    found = []
    for makers in (0, 10, 2):
        out = tmp_path / str(makers)
        for number, text in enumerate(SOLUTIONS.values()):
            store(out, QPSK, f"s{number}", text, **(mistake if number < makers else {}))
        similar(out, "--pairs", 1 if makers != 2 else 200)
        found.append(scores(out)["s0", "s1"])
    assert found[0] < found[1] < found[2]
    assert "Nobody else made it" in page(out)


def test_a_group_is_no_pair_and_counts_once(tmp_path):
    text = SOLUTIONS["appends"]
    alone = make_class(tmp_path / "alone", m0=text)
    together = make_class(tmp_path / "together")
    for number in range(4):
        store(together, QPSK, f"m{number}", text, standing=Standing(group="Team 1"))
    similar(alone)
    similar(together)
    assert ("m0", "m1") not in scores(together)
    assert scores(together)["appends", "m3"] == scores(alone)["appends", "m0"]


def test_earlier_terms_are_compared_with_this_one_only(tmp_path):
    out = make_class(tmp_path / "2026" / "qpsk")
    terms = [tmp_path / year / "qpsk" for year in ("2024", "2025")]
    for term in terms:
        store(term, QPSK, "views", SOLUTIONS["views"])
    similar(out, "--earlier", terms[0], "--earlier", terms[1], "--earlier", terms[1])
    assert list(scores(out))[:2] == [("views", "2024/qpsk/views"), ("views", "2025/qpsk/views")]
    assert not any("/" in first for first, _ in scores(out))
    assert "../../2024/qpsk/views/code/1.txt" in page(out) and "own earlier work" in page(out)
    assert not list(terms[0].glob("similar.*"))


def test_a_large_class_lists_the_top_pairs_and_everyones_closest(tmp_path, monkeypatch):
    monkeypatch.setattr(run, "SHEET_PAIRS", 5)
    similar(make_class(tmp_path), "--pairs", 2)
    assert 5 < len(scores(tmp_path)) <= 5 + len(SOLUTIONS)
    assert {student for pair in scores(tmp_path) for student in pair} == set(SOLUTIONS)
    assert page(tmp_path).count("<details") == 2


def test_students_text_is_inert(tmp_path):
    text = SOLUTIONS["where"].replace("    L =", "    # </code><script>x()</script>\u202e\n    L =")
    similar(make_class(tmp_path, **{"=1+1": text, "a&b #": text}))
    assert "<script" not in page(tmp_path) and "\u202e" not in page(tmp_path)
    assert "&lt;script&gt;" in page(tmp_path) and "./a%26b%20%23/code/1.txt" in page(tmp_path)
    assert ("'=1+1", "a&b #") in scores(tmp_path)


def test_what_is_left_out_is_named(tmp_path):
    stub = (QPSK.folder / "qpsk.py").read_text("utf-8")
    for student, text in {"stub": stub, "lost": stub, "one": SOLUTIONS["where"]}.items():
        store(tmp_path, QPSK, student, text)
    shutil.rmtree(tmp_path / "lost" / "code")
    said = similar(tmp_path)
    assert "no code for them: 1 submission (lost)" in said and "(stub)" in said
    assert scores(tmp_path) == {} and "no pair" in page(tmp_path)
    shutil.rmtree(tmp_path / "one")
    shutil.rmtree(tmp_path / "lost")
    assert "Compared 0 submissions" in similar(tmp_path)


def test_bad_folders_are_refused_with_the_way_out(tmp_path):
    out = make_class(tmp_path / "out")
    old = shutil.copytree(Path(__file__).parent / "released_results", tmp_path / "old")
    store(tmp_path / "pcm", find_lab("pcm", BUILT_IN).spec, "s", WRITTEN["pcm"]["masks"])
    said = similar(old, status=2)
    assert "holds no code" in said and "Grade the work again" in said
    assert "does not exist" in similar(tmp_path / "nothing", status=2)
    assert "holds no results" in similar(out, "--earlier", tmp_path, status=2)
    assert "this term's folder" in similar(out, "--earlier", out, status=2)
    assert "holds the lab pcm" in similar(out, "--earlier", tmp_path / "pcm", status=2)
    assert not list(tmp_path.glob("*/similar.*"))


def test_a_graded_class_with_a_notebook_and_a_group(room):
    own = "def double(x):\n    return sum([x] * 2)\ndef negate(x):\n    return x - 2 * x\n"
    room.write({"in/s1/sums.py": own, "in/s2/sums.ipynb": disguises.as_notebook(own)})
    room.write({"in/s3/sums.py": RIGHT, "in/s4/sums.py": RIGHT})
    room.write({"roster.csv": "student,group\ns1,\ns2,\ns3,A\ns4,A\n"})
    room.grade("tiny --class in --roster roster.csv")
    room.run("similar", "out")
    assert next(iter(scores(room.out))) == ("s1", "s2") and ("s3", "s4") not in scores(room.out)
    assert "sums.ipynb, cell 2" in page(room.out)
    assert "was not found" in similar(room.out)


@pytest.mark.parametrize("lab", WRITTEN)
def test_the_written_solutions_and_their_copies_are_right(lab):
    rng = np.random.default_rng(1)
    bits, noise, x = rng.integers(0, 2, 12), rng.normal(size=(60, 2)) @ [1, 1j], rng.random(40)
    calls = {"qpsk": [bits], "detect": [noise], "sync": [noise, bits, 4, 3, 20]}
    calls |= {"quan_uni": [4 * x - 2, 0.3, 8], "sqnr_db": [x, x.round(1)]}
    calls |= {law: [2, 3, 4 * x - 2, 9] for law in ("ulaw", "inv_ulaw", "Alaw", "inv_Alaw")}
    model = {}
    exec((BUILT_IN / "solutions" / lab / f"{lab}.py").read_text("utf-8"), model)
    calls["phase_estimation"] = [model["qpsk"](bits) * 2j if lab == "qpsk" else None, bits]
    copies = [text for labs in REWRITTEN.values() for text in labs.get(lab, {}).values()]
    for text in [*WRITTEN[lab].values(), *copies]:
        own = {}
        exec(text, own)
        for name in calls.keys() & model.keys():
            assert np.allclose(own[name](*calls[name]), model[name](*calls[name])), text
