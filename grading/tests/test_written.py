"""Finding the typed answers in a filled-in form."""

from modemlab_grading.catalog import BUILT_IN, find_lab
from modemlab_grading.intake.files import MB, from_files
from modemlab_grading.intake.written import PLACEHOLDER, blank_form, cut_notes, typed_answers

LAB = find_lab("timing", BUILT_IN).spec


def form(**answers):
    text = blank_form(LAB)
    for key in LAB.written:
        text = text.replace(PLACEHOLDER, answers.get(key, ""), 1)
    return text


def found(files):
    submission = from_files("student01", {name: text.encode() for name, text in files.items()})
    return {key: text for key, text in typed_answers(LAB, submission).items() if text}


def test_an_answer_may_have_a_heading_that_is_named_like_another_part():
    answers = {
        "interference": "```\n# noise\nsigma = 0\n```",
        "noise": "6.8 dB.",
        "loop": "### Gain\nToo high.\n### Noise\nAt 3 dB it slips.",
    }
    assert found({"answers.md": form(**answers)}) == answers


def test_a_part_that_is_taken_up_again_keeps_both_pieces():
    text = form(noise="First.") + "\n## Noise\nSecond.\n## Loop\nThird."
    answers = found({"answers.md": text})
    assert (answers["noise"].split(), answers["loop"]) == (["First.", "Second."], "Third.")


def test_headings_of_the_students_own_may_have_any_level():
    assert found({"mine.txt": "# Noise\nA.\n### loop\nB."}) == {"noise": "A.", "loop": "B."}


def test_the_form_nearest_the_top_goes_first():
    files = {"Backup/answers.md": form(noise="Old."), "answers.md": form(noise="New.")}
    assert found(files) == {"noise": "New."}


def test_a_form_that_is_too_long_to_search_is_noted():
    files = {"answers.md": form(noise="x\n" + "y" * MB).encode(), "data.txt": b"1" * (MB + 1)}
    cut, unsearched = cut_notes(LAB, from_files("student01", files))
    assert "is cut after 20,000 characters" in cut and "first 1 MB of answers.md" in unsearched
