"""The course that a results folder belongs to. Its labs, policy and secret decide the grades."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from unittest.mock import patch

from modemlab.errors import UserError
from modemlab_grading.catalog import (
    COURSE_FILE,
    COURSE_VARIABLE,
    NO_COURSE,
    course_around,
    course_folder,
)
from modemlab_grading.classes.ledger import Ledger, load_ledger
from modemlab_grading.store import load_results

_NAME_IT = "name it, as in `modemlab --course DIR grade ...`"


@contextmanager
def in_course_of(out: Path, policy: Path | None = None) -> Iterator[list[str]]:
    """Outside any course, work in the one that `out` was graded in. Yields what to say."""
    course, said = (None, "") if os.environ.get(COURSE_VARIABLE) else _choose(out, policy)
    with patch.dict(os.environ, {COURSE_VARIABLE: str(course)} if course else {}):
        yield [said] if said else []


def _choose(out: Path, policy: Path | None) -> tuple[Path | None, str]:
    here, ledger = course_folder(), load_ledger(out, "")
    if ledger.course is None and ledger.records and not here:
        return _guess(out, ledger, policy)
    if not ledger.course or (before := (out.resolve() / ledger.course).resolve()) == here:
        return here, ""
    if here:
        return here, f"Used the course {here}, which you are in. The earlier one was {before}."
    if not (before / COURSE_FILE).exists():
        raise UserError(
            f"{out} was graded in the course {before}, which is gone. Run this in the course, or "
            f"{_NAME_IT}. `--course {NO_COURSE}` drops its labs and policy."
        )
    return before, f"Used --course {before}, as before."


def _guess(out: Path, ledger: Ledger, policy: Path | None) -> tuple[Path | None, str]:
    """For a folder that does not record its course."""
    if course := course_around(out.resolve()):
        return course, f"Used the course {course}, in which {out} lies."
    standings = (result.standing for result in load_results(out))
    had_policy = any(s.deadline or s.pass_percent or s.zero_if_unmet or s.held for s in standings)
    if had_policy and not policy and "policy" not in ledger.inputs:
        raise UserError(
            f"{out} was graded under a course's policy. Run this in that course, or {_NAME_IT}. "
            f"`--course {NO_COURSE}` drops the policy."
        )
    return None, ""
