import pytest

from modemlab.errors import UserError
from modemlab.lab import read_lab

GOOD = """\
title = "Codes"
modules = ["codes"]

[limits]
call_seconds = 2

[tasks]
encode = { points = 30 }
decode = { points = 50, leans_on = ["encode"] }

[written.distance]
points = 20
title = "The distance"
prompt = "Find it."
"""


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("modules", "module", "module: unknown key. Did you mean modules?"),
        ("[tasks]", "[Tasks]", "Tasks: unknown key. Did you mean tasks?"),
        ("call_seconds", "call-secs", "limits.call-secs: unknown key. Did you mean call_seconds?"),
        ("leans_on", "lean_on", "tasks.decode.lean_on: unknown key. Did you mean leans_on?"),
        ("prompt", "promt", "written.distance.promt: unknown key. Did you mean prompt?"),
        ("points = 30", "marks = 30", "tasks.encode.marks: unknown key. The keys here are: points"),
        ("modules", "due = 3\nmodules", "due: unknown key. The keys here are: title, topics"),
        ("[tasks]", "best = 1\n[tasks]", "limits.best: unknown key. If it is meant for the whole"),
        ("[tasks]", "[tasks]\nbest = 1", "move it above the first [table]"),
        ("{ points = 30 }", "30", "tasks.encode: this must be a table"),
        ("[written.distance]", "[[written]]", "written: this must be a table"),
        ("[written.distance]", "[written]", "written.points: this must be a table"),
        ('["encode"]', '"encode"', "tasks.decode.leans_on: this must be a list"),
        (
            '["encode"]',
            '["encod"]',
            "tasks.decode.leans_on: 'encod' is not an earlier task (encode)",
        ),
        ('["codes"]', "[]", "modules: this must not be empty"),
        ('["codes"]', '["codes.py"]', "modules: write 'codes', without .py"),
        ("modules", 'records = ["Word"]\nmodules', "records: 'Word' needs its module"),
        ("points = 30", 'points = 30, module = "code"', "tasks.encode.module: 'code' is not in"),
        ("points = 30", "points = -3", "tasks.encode.points: "),
        ("points = 30", "points = inf", "tasks.encode.points: "),
        ("= 2\n", '= "2 s"\n', "limits.call_seconds: "),
        ('prompt = "Find it."', "", "written.distance.prompt: this key is required"),
        ("points = 20", "bonus = True", "line 12, column 9). The line is: bonus = True"),
        ("decode =", "encode =", "The line is: encode = { points = 50"),
    ],
)
def test_a_mistake_is_named_with_its_file_and_key(tmp_path, old, new, said):
    (tmp_path / "lab.toml").write_text(GOOD.replace(old, new), "utf-8")
    with pytest.raises(UserError, match=r"lab\.toml: ") as error:
        read_lab(tmp_path)
    assert said in str(error.value)
