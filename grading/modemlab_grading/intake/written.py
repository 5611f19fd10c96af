"""The written parts: the form that students fill in, and finding their answers again."""

import re
from contextlib import suppress

from modemlab.code.text import decode
from modemlab.lab import Lab
from modemlab_grading.intake.files import MB, Submission
from modemlab_grading.intake.notebook import NotANotebook, read_cells

FORM = "answers.md"
PLACEHOLDER = "YOUR ANSWER HERE"
MAX_ANSWER = 20_000


def blank_form(lab: Lab) -> str:
    lines = [f"# {lab.title}: written parts", ""]
    lines += ["Answer under each heading, or hand in a PDF. A person marks these parts.", ""]
    for part in lab.written.values():
        worth = f"{part.points:g} {'bonus ' if part.bonus else ''}points"
        prompt = [f"> {line}".rstrip() for line in part.prompt.strip().split("\n")]
        lines += [f"## {part.title} ({worth})", "", *prompt, "", PLACEHOLDER, ""]
    return "\n".join(lines)


def sections(text: str) -> dict[str, str]:
    """The text under each `## heading`."""
    _, *parts = re.split(r"^##[ \t]+(.+)$", text, flags=re.MULTILINE)
    return {head.strip(): body.strip() for head, body in zip(parts[::2], parts[1::2], strict=True)}


def find_answers(lab: Lab, submission: Submission) -> dict[str, str]:
    """The answers in a filled-in form, or in notebook cells whose nbgrader id is the part's key."""
    found: list[tuple[str, str]] = []
    for name, data in submission.files.items() if lab.written else ():
        file = name.lower().rpartition("/")[2]
        if file.endswith(".ipynb"):
            with suppress(NotANotebook):
                found += [
                    (str(c["nbgrader"].get("grade_id")), c["source"]) for c in read_cells(data)
                ]
        elif file.endswith((".md", ".txt")) and not file.startswith("readme"):
            for heading, body in sections(decode(data[:MB])).items():
                title = re.sub(r"\([^()]*points\)$", "", heading).strip().lower()
                found += [
                    (k, body) for k, p in lab.written.items() if title in (k, p.title.lower())
                ]
    answers: dict[str, str] = {}
    for key, text in found:
        if key in lab.written:
            given = {PLACEHOLDER, *(line.strip() for line in lab.written[key].prompt.split("\n"))}
            lines = [x for x in text.split("\n") if not x.strip() or x.strip("> \t") not in given]
            answers[key] = answers.get(key) or "\n".join(lines).strip()[:MAX_ANSWER]
    return answers
