"""`grades.csv` and `index.html`."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from modemlab.lab import Lab
from modemlab.report import templates
from modemlab.results import Result
from modemlab.show import clean
from modemlab_grading.store import write_atomically


def inert(cell: object) -> object:
    """Text that a spreadsheet will not run as a formula."""
    if isinstance(cell, float):
        return f"{cell:g}"
    if not isinstance(cell, str):
        return cell
    text = clean(cell)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def csv_bytes(rows: Iterable[Sequence[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([inert(cell) for cell in row] for row in rows)
    return text.getvalue().encode()


def write_gradebook(out: Path, lab: Lab, results: list[Result], faults: Mapping[str, str]) -> None:
    rows: list[list[object]] = [
        ["student", "score", "max_score", "awaiting_marks", *lab.tasks, "note"]
    ]
    for result in results:
        scores = [result.tasks[name].score if name in result.tasks else "" for name in lab.tasks]
        totals = [result.score, result.max_score, result.awaiting_marks]
        rows.append([result.student, *totals, *scores, " ".join(result.review)])
    for student, fault in faults.items():
        rows.append([student, *[""] * (3 + len(lab.tasks)), f"Not graded: {fault}"])
    write_atomically(out / "grades.csv", csv_bytes(rows))
    page = templates("modemlab_grading").get_template("index.html")
    write_atomically(
        out / "index.html", page.render(lab=lab, results=results, faults=faults).encode()
    )
