"""From a download to the file that goes back."""

import pytest

from classroom import NO_NEGATE, RIGHT, SQUARES, pack, write
from modemlab.errors import GraderFault, UserError
from modemlab_grading.classes.lms.download import read_class

CANVAS = {
    "onestudent_101_9_sums.py": "old",
    "onestudent_101_10_sums-1.py": RIGHT,
    "onestudent_101_8_2027_3_notes.txt": "notes",
    "twostudent_LATE_102_11_sums.py": NO_NEGATE,
}
MOODLE = {
    "Student One_11_assignsubmission_file/sums.py": RIGHT,
    "Student One_11_assignsubmission_onlinetext/onlinetext.html": "Hello",
    "Stüdent Two_12_assignsubmission_file_/lab/sums.py": NO_NEGATE,
}
POLICY = """
[defaults]
time_zone = "Europe/Berlin"
late = "reduced"
percent_per_day = 10
[labs.tiny]
deadline = 2027-03-14 23:59:59
"""
ENGLISH = """\
Identifier,Full name,Email address,Status,Grade,Maximum Grade,Grade can be changed,\
Last modified (submission),Last modified (grade),Feedback comments
Participant 11,Student One,s1@example.org,Submitted,,10.00,Yes,"Sunday, 14 March 2027, 11:59 PM",-,Neat
Participant 12,Stüdent Two,s2@example.org,Submitted,,10.00,Yes,"Tuesday, 16 March 2027, 9:00 AM",-,
Participant 13,Student Three,s3@example.org,No submission,,10.00,Yes,-,-,
"""
GERMAN = """\
Aufgabe 1;;;;;;;;;
ID;Vollständiger Name;E-Mail-Adresse;Status;Bewertung;Bestwertung;Bewertung kann geändert werden;\
Zuletzt geändert (Abgabe);Zuletzt geändert (Bewertung);Feedback als Kommentar
Teilnehmer/in11;Student One;s1@example.org;Abgegeben;;10,00;Ja;Sonntag, 14. März 2027, 23:59;-;Neat
Teilnehmer/in12;Stüdent Two;s2@example.org;Abgegeben;;10,00;Ja;Dienstag, 16. März 2027, 09:00;-;
Teilnehmer/in13;Student Three;s3@example.org;Keine Abgabe;;10,00;Ja;-;-;
"""


def files_of(path):
    return {handin.student: sorted(handin.read().files) for handin in read_class(path, ["sums"])}


@pytest.mark.parametrize("form", [write, pack])
@pytest.mark.parametrize("wrapper", ["", "submissions/"])
def test_downloads_are_read_zipped_or_not(tmp_path, form, wrapper):
    def download(name, files):
        junk = {"__MACOSX/._x": "", ".DS_Store": ""}
        return form(tmp_path / name, {wrapper + n: text for n, text in files.items()} | junk)

    assert files_of(download("canvas", CANVAS | {"emailed.py": RIGHT})) == {
        "onestudent_101": ["2027_3_notes.txt", "sums.py"],
        "twostudent_102": ["sums.py"],
        "emailed": ["emailed.py"],
    }
    assert files_of(download("moodle", MOODLE | {"Flat_13_assignsubmission_file_a_b.py": ""})) == {
        "Student One_11": ["onlinetext.html", "sums.py"],
        "Stüdent Two_12": ["lab/sums.py"],
        "Flat_13": ["a_b.py"],
    }


def test_the_newest_upload_counts(tmp_path):
    uploads = {"a_1_99_sums-2.py": "old", "a_1_100_Sums (1).py": "new", "a_1_7_sums.py": "oldest"}
    (handin,) = read_class(pack(tmp_path / "class.zip", uploads))
    assert list(handin.read().files.values()) == [b"new"]
    assert "newest upload" in handin.read().notes[0]


def test_plain_names_are_not_taken_for_canvas(tmp_path):
    names = [f"lab_1_2027_student0{n}" for n in (1, 2, 3)]
    assert list(files_of(write(tmp_path, {f"{name}.py": "" for name in names}))) == names


def test_a_zip_of_one_student_is_not_a_class_of_files(tmp_path):
    path = pack(tmp_path / "class.zip", {"student01/sums.py": "", "student01/answers.md": ""})
    assert files_of(path) == {"student01": ["answers.md", "sums.py"]}


def test_a_damaged_download_is_nobodys_zero(tmp_path):
    path = pack(tmp_path / "class.zip", CANVAS)
    path.write_bytes(path.read_bytes().replace(b"x + 1", b"x + 2"))
    with pytest.raises(GraderFault, match="Download it again"):
        read_class(path)[1].read()
    path.write_bytes(path.read_bytes()[:200])
    with pytest.raises(UserError, match="cut short"):
        read_class(path)


def test_canvas_there_and_back(room):
    pack(room.folder / "class.zip", CANVAS)
    roster = """\
Student,ID,SIS User ID,SIS Login ID,Section,submitted,excused
    Points Possible,,,,,,
"One, Student",101,0071,s1,A,,
"Two, Student",102,0072,s2,B,{},
"Three, Student",103,0073,s3,B,,
"Four, Student",104,0074,s4,B,,yes
"""
    extras = 'canvas_column = "Lab 1 (55)"\ncanvas_points = 10\n'
    room.write({"policy.toml": POLICY + extras, "roster.csv": roster.format("")})
    said = room.grade("tiny --class class.zip --policy policy.toml --roster roster.csv")
    assert "Handed in nothing: Three, Student (103)" in said
    assert "Left out, held: 102" in said and "does not say when it came" in said
    assert (room.out / "canvas.csv").read_text("utf-8").splitlines() == [
        "Student,ID,Section,Lab 1 (55)",
        "Points Possible,,,10",
        '"One, Student",101,A,10',
        '"Four, Student",104,B,EX',
    ]
    room.write({"roster.csv": roster.format("2027-03-15 00:00")})
    assert "twostudent_102 from 60 (final: held) to 60 (final: 54)" in room.grade("tiny")
    assert room.column("Lab 1 (55)", "canvas.csv", "ID")["102"] == "5.4"
    room.write({"policy.toml": '[defaults]\nlate = "zero"\nmissing = "zero"'})
    assert "canvas_points" not in said and "grades are out of 100" in room.grade("tiny")
    grades = room.column("Lab tiny", "canvas.csv", "ID")
    assert grades == {"": "100", "101": "100", "102": "0", "103": "0", "104": "EX"}


@pytest.mark.parametrize(
    ("sheet", "grade", "comment", "grades"),
    [
        (ENGLISH.encode("utf-8-sig"), "Grade", "Feedback comments", ["10.00", "4.80", ""]),
        (GERMAN.encode("utf-16"), "Bewertung", "Feedback als Kommentar", ["10,00", "4,80", ""]),
    ],
)
def test_moodle_there_and_back(room, sheet, grade, comment, grades):
    pack(room.folder / "class.zip", MOODLE)
    room.write({"policy.toml": POLICY, "sheet.csv": sheet})
    said = room.grade("tiny --class class.zip --policy policy.toml --moodle sheet.csv")
    assert "Handed in nothing: Student Three_13" in said
    rows = room.rows("moodle.csv")
    assert [row[grade] for row in rows] == grades
    assert rows[0][comment] == "Neat"
    assert "Late: 20 % is taken off" in rows[1][comment]
    assert list(rows[2].values())[-3:] == ["-", "-", ""]
    room.write({"roster.csv": "id,email,extension\n001,S1@example.org,\n002,s2@example.org,2\n"})
    assert "not found on the roster: Student Three_13" in room.grade("tiny --roster roster.csv")
    assert room.column("final_score") == {"001": "100", "002": "60", "Student Three_13": ""}
    pack(room.folder / "class.zip", MOODLE | {"Student One_11_assignsubmission_file/new.txt": ""})
    assert "Student One_11: The work has changed, but its time" in room.grade(
        "tiny --class class.zip"
    )


def test_a_moodle_groups_id_is_not_a_participants(room):
    sheet = ENGLISH.replace("Email address", "Group").replace("s3@example.org", "Pair B")
    sheet = sheet.replace("s1@example.org", "Pair A").replace("s2@example.org", "Pair A")
    room.write({"class/Pair A_13_assignsubmission_file/sums.py": RIGHT, "sheet.csv": sheet})
    room.grade("tiny --class class --moodle sheet.csv")
    assert [row["Grade"] for row in room.rows("moodle.csv")] == ["10.00", "10.00", ""]


def test_an_unsure_match_is_a_message_and_nobodys_grade(room):
    uploads = {"samename_1_5_sums.py": RIGHT, "samename_2_6_sums.py": NO_NEGATE}
    uploads["accentedname_7_8_sums.py"] = SQUARES  # Canvas's 7 is not the roster's 007.
    roster = "student,name\n007,Same Name\n008,Name Áccented\n"
    room.write({f"class/{name}": text for name, text in uploads.items()})
    policy = '[defaults]\nmissing = "zero"\nslip_share = "off"'
    room.write({"roster.csv": roster, "policy.toml": policy})
    said = room.grade("tiny --class class --roster roster.csv --policy policy.toml")
    assert "Look at samename_1: Two accounts fit Same Name (007). Put 1 into" in said
    assert room.column("final_score") == {
        "007": "",
        "008": "40",
        "samename_1": "100",
        "samename_2": "60",
    }
    room.write({"roster.csv": "student,name,canvas_id\n007,Same Name,2\n"})
    assert "Look at samename_1: It matches nobody" in room.grade("tiny")
    assert room.column("final_score")["007"] == "60"


def test_late_work_of_an_unmatched_student_is_held(room):
    room.write(
        {"class/marriedname_LATE_1_2_sums.py": RIGHT, "policy.toml": '[defaults]\nlate = "zero"'}
    )
    room.write({"roster.csv": "student,name\ns1,Former Name\n"})
    said = room.grade("tiny --class class --roster roster.csv --policy policy.toml")
    assert "an extension may be missed" in said
    assert room.column("status") == {"s1": "handed in nothing", "marriedname_1": "held"}


def test_a_moodle_groups_name_is_not_an_id_on_the_roster(room):
    sheet = ENGLISH.replace("Email address", "Group").replace("s1@example.org", "2")
    sheet = sheet.replace("s2@example.org", "1").replace("s3@example.org", "3")
    roster = "id,name\n1,Student One\n2,Stüdent Two\n3,Student Three\n"
    pack(room.folder / "class.zip", MOODLE)
    room.write({"sheet.csv": sheet, "roster.csv": roster})
    room.grade("tiny --class class.zip --moodle sheet.csv --roster roster.csv")
    assert room.column("final_score") == {"1": "100", "2": "60", "3": ""}
