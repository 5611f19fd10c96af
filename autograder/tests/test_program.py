from contextlib import closing

import pytest

from modemlab.code.program import Code, Program
from modemlab.code.source import Source


def load(text, overrides=None, **helpers):
    """The replies of f(2) and g(2), and the notes."""
    modules = {name: Source(f"{name}.py", t) for name, t in {"main": text, **helpers}.items()}
    with closing(Program(Code(modules, {"f": "main", "g": "main"}), overrides)) as program:
        return *(program.runner.run(name, [(2,)])[0] for name in "fg"), program.notes


@pytest.mark.parametrize(
    "text",
    [
        "T = {}\nfor i in range(3):\n    T[i] = i * 3\ndef f(x): return T[x]",
        "T = []\ndef fill():\n    T.extend([0, 3, 6])\nfill()\ndef f(x): return T[x]",
        "def init():\n    global K\n    K = 3\ndef setup(): init()\nsetup()\ndef f(x): return K * x",
        "T = [0] * 3\ndef put(t): t[2] = 6\nput(T)\ndef f(x): return T[x]",
        "T = {}\ndef use(g):\n    T['a'] = g\n@use\ndef h(x): return 3 * x\ndef f(x): return T['a'](x)",
        "def by_2(x): return 3 * x\ndef f(x): return globals()[f'by_{x}'](x)",
        "def f(x): return f.k * x\nf.k = 3",
        "f = lambda x: 3 * x",
        "T = [0] * 3\ndef fill():\n    t = T\n    t[2] = 6\nfill()\ndef f(x): return T[x]",
        "class C:\n    @classmethod\n    def init(cls): cls.k = 3\nC.init()\ndef f(x): return C.k * x",
        "def f(x): return 3 * x\nf = f(1)",
        "def f(x: Undefined) -> Missing: return 3 * x",
        "K = np.sqrt(9)\nimport numpy as np\ndef f(x): return K * x",
        "try:\n    from numba import njit\nexcept ImportError:\n    njit = lambda g: g\n@njit\ndef f(x): return 3 * x",
        "from dataclasses import dataclass\n@dataclass\nclass C:\n    k: int = 3\ndef f(x): return C().k * x",
        "def f(x): return 3 * x\ndef f(x):\n    raise NotImplementedError",
        "def f(x):\n\ty = 3\n        return y * x",
        "def f(x):\n\xa0\xa0\xa0\xa0return 3 * x",
        "def f(x):\n    input('Press Enter')\n    return 3 * x",
        "import pandas\nimport sys\ndef f(x): return 3 * x\nsys.exit(f(1))\n1 / 0\ninput()\nwhile True: pass",
        "K = 3\nK = int(input())\ndef f(x): return K * x",
        "oops(\ndef f(x):\n    '''\nat the margin\n'''\n    return 3 * x\nprint 'done'",
    ],
)
def test_the_function_works_whatever_surrounds_it(text):
    f, _, _ = load(text)
    assert (f.value, f.problem) == (6, None)


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("if x > 1", "expected ':'"),
        ("y = (1 +", "never closed"),
        ("y = '''", "unterminated"),
        ("break", "outside loop"),
    ],
)
def test_a_syntax_error_costs_only_its_function(line, reason):
    f, g, notes = load(f"def f(x):\n    x += 1\n    {line}\n\n\ndef g(x):\n    return x")
    assert g.value == 2
    assert reason in f.problem.message
    assert f.problem.where == f"main.py, line 3: {line}"
    assert "line 3" in notes[0]


def test_an_exception_points_at_the_students_line_and_function():
    _, g, _ = load(
        "import numpy as np\ndef f(x):\n    return np.zeros(x).reshape(3)\ndef g(x): return f(x)"
    )
    assert g.problem.message.startswith("raised ValueError")
    assert (g.problem.where, g.problem.task) == (
        "main.py, line 3: return np.zeros(x).reshape(3)",
        "f",
    )


def test_a_package_that_is_not_offered_is_named():
    f, g, _ = load("import pandas as pd\ndef f(x): return pd.Series(x)\ndef g(x): return x")
    assert "pandas is not among your files, and this lab does not offer it" in f.problem.message
    assert g.value == 2


def test_a_librarys_not_implemented_error_is_not_a_stub():
    text = "import numbers\ndef f(x): return numbers.Real.__float__(x)"
    f, _, _ = load(text)
    assert f.problem.message == "raised NotImplementedError"


def test_a_misspelt_name_is_pointed_out():
    f, g, _ = load("def F(x): return x")
    assert f.problem.message == "is missing. Did you name it F?"
    assert g.problem.message == "is missing: no function is named g"


def test_unneeded_code_is_left_out_with_a_note():
    *_, notes = load("Q = 8\ndef f(x): return Q\nfor n in range(10**12): f(Q)")
    assert "main.py, line 3" in notes[0]


def test_an_override_reaches_callers_and_tables():
    text = "from helper import f\nT = f(1)\ndef g(x): return T + f(x)"
    _, g, _ = load(text, {"f": lambda x: 10 * x}, helper="def f(x): return 0")
    assert g.value == 30
