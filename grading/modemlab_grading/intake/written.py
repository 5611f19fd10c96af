"""The written parts: the form that students fill in, and finding their answers again."""

import re
from contextlib import suppress
from typing import NamedTuple

from modemlab.code.text import decode
from modemlab.lab import Lab
from modemlab_grading.intake.documents import describe_report, find_pdfs, list_names
from modemlab_grading.intake.files import MB, Submission
from modemlab_grading.intake.notebook import NotANotebook, read_cells

FORM = "answers.md"
PLACEHOLDER = "YOUR ANSWER HERE"
PDF_PLACEHOLDER = "Hand in this part as a PDF. If you hand in several, give its name here."
NOT_TYPED = "No typed answer was found."
MAX_ANSWER = 20_000
CUT = f"\n\n[Cut after {MAX_ANSWER:,} characters. The rest is in the file that was handed in.]"

_WORTH = re.compile(r"\([^()]*(points|pass or fail)\)$")


class _Heading(NamedTuple):
    key: str
    level: int
    has_worth: bool
    """It ends with the part's points, as in the blank form."""


def blank_form(lab: Lab) -> str:
    lines = [f"# {lab.title}: written parts", ""]
    lines += ["Answer under each heading, or hand in a PDF. A person marks these parts.", ""]
    for part in lab.written.values():
        prompt = [f"> {line}".rstrip() for line in part.prompt.strip().split("\n")]
        place = PDF_PLACEHOLDER if part.max_pages else PLACEHOLDER
        lines += [f"## {part.title} ({part.worth})", "", *prompt, "", place, ""]
    return "\n".join(lines)


def sections(text: str) -> dict[str, str]:
    """The text under each `## heading`."""
    _, *parts = re.split(r"^##[ \t]+(.+)$", text, flags=re.MULTILINE)
    return {head.strip(): body.strip() for head, body in zip(parts[::2], parts[1::2], strict=True)}


def find_answers(lab: Lab, submission: Submission) -> dict[str, str]:
    """For each part that was answered, the student's text or where the marker finds it."""
    typed, pdfs, answers = typed_answers(lab, submission), find_pdfs(submission), {}
    for key, part in lab.written.items():
        text = typed.get(key, "")
        if part.max_pages:
            text = f"{describe_report(submission, key, part.max_pages, text)}\n\n{text}".strip()
        elif pdfs and not text:
            text = f"{NOT_TYPED} See {list_names(pdfs)}."
        if text:
            answers[key] = text
    return answers


def typed_answers(lab: Lab, submission: Submission) -> dict[str, str]:
    """The answers in a filled-in form, or in notebook cells whose nbgrader id is the part's key.

    Of several answers to one part, the one nearest the top folder counts.
    """
    found: list[tuple[str, str]] = []
    for name in sorted(submission.files if lab.written else (), key=lambda name: name.count("/")):
        data = submission.files[name]
        if name.lower().endswith(".ipynb"):
            with suppress(NotANotebook):
                found += [
                    (str(c["nbgrader"].get("grade_id")), c["source"]) for c in read_cells(data)
                ]
        elif _may_be_form(name):
            found += _answers_in_form(lab, decode(data[:MB]))
    answers: dict[str, str] = {}
    for key, text in found:
        if key in lab.written:
            prompt = [line.strip() for line in lab.written[key].prompt.split("\n")]
            given = {PLACEHOLDER, PDF_PLACEHOLDER, *prompt}
            lines = [x for x in text.split("\n") if not x.strip() or x.strip("> \t") not in given]
            whole = "\n".join(lines).strip()
            answers[key] = answers.get(key) or whole[:MAX_ANSWER] + CUT * (len(whole) > MAX_ANSWER)
    return answers


def cut_notes(lab: Lab, submission: Submission) -> list[str]:
    """What the marker does not get to see of the typed answers."""
    notes = [
        f"The answer to “{lab.written[key].title}” is cut after {MAX_ANSWER:,} characters."
        for key, text in typed_answers(lab, submission).items()
        if text.endswith(CUT)
    ]
    for name, data in submission.files.items() if lab.written else ():
        if _may_be_form(name) and len(data) > MB and _answers_in_form(lab, decode(data[:MB])):
            notes.append(f"Only the first 1 MB of {name} was searched for answers.")
    return notes


def _may_be_form(name: str) -> bool:
    file = name.lower().rpartition("/")[2]
    return file.endswith((".md", ".txt")) and not file.startswith("readme")


def _answers_in_form(lab: Lab, text: str) -> list[tuple[str, str]]:
    """An answer runs up to the next part's heading, so it may hold headings of its own.

    Where the form's heading for a part is there, one of another level is only named like it.
    """
    lines = text.split("\n")
    headings = [_heading(lab, line) for line in lines]
    of_form = {(h.key, h.level) for h in headings if h and h.has_worth}
    on_form = {key for key, _ in of_form}
    found: dict[str, list[str]] = {}
    answer: list[str] = []
    for line, heading in zip(lines, headings, strict=True):
        if heading and (heading.key not in on_form or (heading.key, heading.level) in of_form):
            answer = found.setdefault(heading.key, [])
        else:
            answer.append(line)
    return [(key, "\n".join(answer)) for key, answer in found.items()]


def _heading(lab: Lab, line: str) -> _Heading | None:
    """None unless the line is a heading with a part's key or title."""
    if not (level := len(line) - len(line.lstrip("#"))):
        return None
    title, has_worth = _WORTH.subn("", line.strip("# \t"))
    keys = {name.lower(): key for key, part in lab.written.items() for name in (key, part.title)}
    key = keys.get(title.strip().lower())
    return _Heading(key, level, bool(has_worth)) if key else None
