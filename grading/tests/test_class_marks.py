import csv

import pytest

from classroom import NO_NEGATE, RIGHT, SQUARES

ANSWER = "## Why\n\n=Because,\nand so.\n"


def type_in(room, changes):
    """Change cells of the sheet by row number, and save it as a German Excel would."""
    rows = room.rows("marks.csv")
    for index, cells in changes.items():
        rows[index] |= cells
    with (room.out / "marks.csv").open("w", encoding="utf-16", newline="") as file:
        columns = dict.fromkeys(column for row in rows for column in row)
        writer = csv.DictWriter(file, list(columns), delimiter=";")
        writer.writeheader()
        writer.writerows(rows)


def test_marks_are_merged_and_survive_a_regrade(room):
    room.write({"class/007/sums.py": NO_NEGATE, "class/007/answers.md": ANSWER})
    room.write({"roster.csv": "student,canvas_id\n007,55\n"})
    said = room.grade("essay --class class --roster roster.csv")
    assert "Left out, awaiting marks: 007" in said
    assert list(room.column("Lab essay", "canvas.csv", "ID")) == [""]
    assert room.column("final_score") == {"007": ""}
    assert room.rows("marks.csv")[0]["answer"] == "'=Because,\nand so."

    type_in(room, {0: {"student": "7", "mark": "12,5", "comment": "<b>Thin", "marker": "A"}})
    room.write({"class/008.py": RIGHT})
    assert "Not merged yet: 1 row" in room.grade("essay --class class")
    rows = room.rows("marks.csv")
    assert [rows[0][key] for key in ("student", "mark", "marker")] == ["007", "12,5", "A"]
    assert len(rows) == 4 and room.result("007")["score"] == 50

    said = room.grade("essay --marks out/marks.csv")
    assert "Without a bonus part that awaits marks: 007" in said and "Not merged" not in said
    assert room.column("Lab essay", "canvas.csv", "ID")["55"] == "62.5"
    assert "&lt;b&gt;Thin" in room.report("007")

    room.write({"class/007/sums.py": RIGHT})
    said = room.grade("essay --class class")
    assert "Moved: 007 from 62.5 to 92.5" in said and "has changed" not in said
    room.write({"class/007/answers.md": ANSWER + "More."})
    assert "has changed since it was marked" in room.grade("essay --class class")
    room.write({"again.csv": "student,part,mark\n7,Why,15\n7,extra,\n"})
    assert "007, why: 12.5 is now 15." in room.grade("essay --marks again.csv")
    assert room.rows("marks.csv")[0]["mark"] == "15"
    room.write({"again.csv": "student,part,mark\n7,why,unmarked\n"})
    room.grade("essay --marks again.csv")
    assert (room.result("007")["awaiting_marks"], room.rows("marks.csv")[0]["mark"]) == (20, "")


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("s9,why,5", "'s9' has no submission here"),
        ("s1,how,5", "there is no part 'how'"),
        ("s1,why,21", "not between 0 and 20"),
        ("s1,why,good", "Write a number"),
        ("s1,extra,2", "marked twice"),
    ],
)
def test_a_bad_sheet_merges_nothing(room, row, said):
    room.write({"s1.py": RIGHT, "marks.csv": f"student,part,mark\ns1,extra,1\n{row}\n"})
    output = room.grade("essay s1.py --marks marks.csv", status=2)
    assert "line 3" in output and said in output
    assert not (room.out / "class.json").exists()


def test_a_sheet_that_cannot_be_read_is_left_alone(room):
    room.write({"s1.py": RIGHT, "out/marks.csv": "student,part,mark\ns1,why,7,5\n"})
    assert "left as it is" in room.grade("essay s1.py")
    assert (room.out / "marks.csv").read_text("utf-8").endswith("7,5\n")


@pytest.mark.parametrize(("second", "passed"), [("Pass", True), ("no", False)])
def test_a_report_gets_two_checks(room, second, passed):
    room.write({"s1/sums.py": RIGHT, "s1/My report.pdf": "%PDF first"})
    room.grade("paper s1")
    assert (room.out / room.rows("marks.csv")[0]["files"]).read_bytes() == b"%PDF first"
    assert room.column("status") == {"s1": "awaiting marks"}
    type_in(room, {0: {"mark": "pass"}})
    room.grade("paper --marks out/marks.csv")
    assert room.result("s1")["written"]["report"]["verdicts"] == []
    type_in(room, {1: {"mark": "fail", "comment": "No numbers."}})
    room.grade("paper --marks out/marks.csv")
    assert room.result("s1")["passed"] is None and "may be checked again" in room.report("s1")

    (room.folder / "s1" / "My report.pdf").unlink()
    room.write({"s1/second.pdf": "%PDF second"})
    assert "has changed" not in room.grade("paper s1")
    assert [path.name for path in (room.out / "s1" / "files").iterdir()] == ["second.pdf"]
    assert [row["check"] for row in room.rows("marks.csv")] == ["1", "1", "2", "2"]
    type_in(room, {2: {"mark": "pass"}, 3: {"mark": second}})
    room.grade("paper --marks out/marks.csv --fail-under 0", status=int(not passed))
    result = room.result("s1")
    first, last = result["written"]["report"]["verdicts"]
    assert first["criteria"] == {"clarity": True, "stated results": False}
    assert last["criteria"]["stated results"] == result["passed"] == passed
    assert "No numbers." in room.report("s1") and "Check 2 of 2" in room.report("s1")


def test_a_failed_compulsory_task_fails_the_lab(room):
    room.write({"a_1_2_sums.py": SQUARES, "marks.csv": "student,part,mark\na_1,why,20\n"})
    said = room.grade("essay --class . --marks marks.csv")
    assert "though a compulsory part is failed: a_1" in said
    assert (room.column("passed"), room.column("final_score")) == ({"a_1": "no"}, {"a_1": "50"})
    assert "Compulsory, and not passed: double." in room.report("a_1")
    room.write({"policy.toml": "[defaults]\nzero_if_unmet = true"})
    room.grade("essay --policy policy.toml")
    assert room.column("final_score") == {"a_1": "0"}


def test_marks_can_change_which_questions_count(room):
    room.write({"s1.py": NO_NEGATE, "marks.csv": "student,part,mark\ns1,why,5\n"})
    said = room.grade("choice s1.py")
    assert "They are so far: 1, 2." in said and "provisional" in room.report("s1")
    assert "more points" not in said + room.report("s1")
    said = room.grade("choice --marks marks.csv")
    assert "s1: 25/40" in said and "They are: 1, 3." in said
    assert "(2, not counted)" in room.report("s1")
