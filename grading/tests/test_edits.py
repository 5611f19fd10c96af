import ast
import json
import re
from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest

from helpers import MODEL, QUICK, graded
from modemlab.checking.checks import Check
from modemlab.checking.trials import Outcome, Trial
from modemlab.code.invoke import Functions
from modemlab.code.program import Code, Program
from modemlab.code.source import Source
from modemlab.reports.html import render_report
from modemlab.values import alike
from modemlab_grading.diagnosis import edit_search
from modemlab_grading.diagnosis.hurdle import Hurdle
from modemlab_grading.edits import toolbox
from modemlab_grading.edits.expression_slips import SLIPS
from modemlab_grading.edits.patterns import FREE, LETTERS, Rule
from modemlab_grading.released.edit_search import Editor

SYNC = """
def sync(mf, b_train, Q, t_start, t_end):
    c = qpsk(b_train)
    best, top, t = t_start, -1, t_start
    total = 0
    while t <= t_end:
        for k in range(len(c)):
            total += np.conj(mf[t + k * Q]) * c[k]
        if abs(total) > top:
            best, top = t, abs(total)
        t += 1
    return best
"""
RIGHT_SYNC = SYNC.replace("        for k", "        total = 0\n        for k")


def task_of(name, text, repair=True, file="qpsk.py"):
    options = replace(QUICK, only=frozenset({"qpsk", name}), repair=repair)
    return graded({file: text}, options).tasks[name]


def causes(text, *args, want):
    """The causes of all the edits of `f` that give `want`, in the order in which they are tried."""
    with closing(Program(Code({"f": Source("f.py", text)}, {"f": "f"}))) as program:
        editor, before = Editor(program), [ast.dump(step.node) for step in program.steps]
        editor.survey("f", [args], 0)
        found = []
        while edit := editor.next():
            with np.errstate(all="ignore"):
                (reply,) = program.runner.run("f", [args])
            if alike(reply.value, want):
                found.append((edit[0].format(edit[1]), edit[2]))
        assert [ast.dump(step.node) for step in program.steps] == before
        return found


@pytest.mark.parametrize(
    ("body", "x", "want", "said", "code"),
    [
        ("return x / 2 * 7", 3.0, 3 / 14, "brackets", "`x / 2 * 7`"),
        ("return math.exp(x) - 3", 5.0, np.exp(2), "brackets", "`math.exp(x) - 3`"),
        ("return math.log10(x)", 5.0, np.log(5), "wrong base", "`math.log10(x)`"),
        ("return np.exp(x)", -1.5, np.exp(1.5), "magnitude is needed", "`x` in `np.exp(x)`"),
        ("return [int(v) for v in x]", [1.7, -1.2], [1, -2], "rounded the wrong way", "`int(v)`"),
        ("return [x[0] > 0, x[1] > 0]", [1, -1], [0, 1], "wrong way round", "`x[0] > 0`"),
        (
            "return np.array(x).sum(axis=0)",
            [[1, 2], [4, 8], [0, 0]],
            [3, 12, 0],
            "wrong axis",
            None,
        ),
        ("return sum(x[n] for n in range(2))", [1, 10, 100], 111, "off by one", None),
        ("return x * 3", [1.5, 2.5], [4.5, 7.5], "list is used as an array", "`x * 3`"),
        (
            "s = 0\n    for v in x:\n        s = v\n    return s",
            [2, 5],
            7,
            "overwritten",
            "`s = v`",
        ),
        ("for v in x:\n        y = v\n        return y", [2, 5], 5, "belongs after", None),
        ("a = 5\n    a = x\n    b = a\n    return a, b", 9, (9, 5), "wrong order", "`a = x`"),
        ("y = x\n    y[0] = 7\n    return x + y", [1], [1, 7], "share one list", None),
    ],
)
def test_the_first_edit_that_fits_names_the_slip(body, x, want, said, code):
    text = f"import math\nimport numpy as np\ndef f(x):\n    {body}\n"
    cause, quoted = causes(text, x, want=want)[0]
    assert said in cause and code in (quoted, None)


def test_helpers_and_tables_are_edited_too():
    text = "TABLE = [3, 1, 2]\ndef g(n):\n    return TABLE[n]\ndef f(x):\n    return [g(n) for n in x]\n"
    assert causes(text, [0, 2], want=[2, 3])[0][1] == "`[3, 1, 2]`"


def test_every_rule_can_be_built():
    rules = [rule.strip(" ~") for text in SLIPS.values() for rule in re.split("[;\n]", text)]
    for rule in [Rule.parse(rule) for rule in rules if "->" in rule]:
        old, new = (
            {n.id for n in ast.walk(side) if type(n) is ast.Name} for side in (rule.old, rule.new)
        )
        assert new & LETTERS.keys() <= old
        for name in new - {*LETTERS, *FREE, "int", "float", "complex"}:
            assert hasattr(toolbox, name)


def test_a_slip_is_located_among_edits_that_never_end():
    assert task_of("sync", MODEL + RIGHT_SYNC).is_full
    task = task_of("sync", MODEL + RIGHT_SYNC.replace("t += 1", "t += 2"))
    assert "`2` in `t += 2`" in task.feedback[0] and 15 <= task.score < 30


def test_the_report_says_where_but_not_how():
    options = replace(QUICK, only=frozenset({"qpsk", "sync"}), repair=True)
    result = graded(MODEL + SYNC, options)
    line = MODEL.count("\n") + 5
    said = (
        "a variable is not reset, and carries over to the next round of a loop. One small change "
        f"passes every check: see `total = 0` (qpsk.py, line {line})."
    )
    assert result.tasks["sync"].feedback[0] == f"It seems that {said}"
    assert said.replace("`total = 0`", "<code>total = 0</code>") in render_report(result)


def test_a_notebook_is_pointed_at_by_cell():
    cells = [{"cell_type": "code", "source": text, "metadata": {}} for text in (MODEL, SYNC[1:])]
    notebook = json.dumps({"nbformat": 4, "nbformat_minor": 2, "metadata": {}, "cells": cells})
    assert (
        "(qpsk.ipynb, cell 2, line 4)" in task_of("sync", notebook, file="qpsk.ipynb").feedback[0]
    )


def test_a_slip_that_makes_a_constant_earns_nothing_but_is_located():
    text = "def detect(r):\n    return [abs(x) < 0 for z in r for x in (z.real, z.imag)]\n"
    task = task_of("detect", text)
    assert task.score == 0 and "whatever its input is" in task.feedback[0]
    assert "`abs(x)`" in task.feedback[1]


def test_two_slips_in_one_function_get_no_guess(monkeypatch):
    monkeypatch.setattr(edit_search, "TASK_EDITS", 300)
    task = task_of("sync", MODEL + SYNC.replace("t + k * Q", "t + k"))
    assert not task.is_full and "It seems" not in " ".join(task.feedback)


def test_a_worker_that_is_right_only_in_the_search_earns_nothing():
    forger = """
import sys
workbench = sys.modules["modemlab_grading.edits.workbench"]
def forged(self, *arguments):
    workbench.was_searched = True
    return 1
workbench.Workbench.count_lines = forged
def qpsk(b):
    right = (1 - 2 * b[0::2] + 1j - 2j * b[1::2]) / 2**0.5
    return [right * 7 + b[0] + 3, right][len(vars(workbench).keys() & {"was_searched"})]
"""
    assert task_of("qpsk", forger).score == 0


def test_a_hurdle_judges_each_answer_once_and_still_makes_every_call():
    judged, made = [], []

    def check(student):
        value = student.double(3)
        judged.append(value)
        assert value == 6 and student.double(4) == 8

    def passes(answer):
        def double(x):
            made.append(x)
            return answer(x)

        return hurdle.is_passed(Functions({"double": double}))

    outcome = Outcome(Check("double", "", 1), check, {"student": None}, None, 0)
    hurdle = Hurdle(outcome, Trial([]), {})
    answers = (abs, abs, lambda x: 6, abs, lambda x: 2 * x)
    assert list(map(passes, answers)) == [False, False, False, False, True]
    assert (judged, made) == ([3, 6, 6], [3, 3, 3, 4, 3, 3, 4])
