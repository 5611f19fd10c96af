"""What a results folder remembers between runs, besides the results."""

import os
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from pydantic import BaseModel, ValidationError

from modemlab.errors import UserError
from modemlab.results import Text
from modemlab_grading.handin import Account
from modemlab_grading.store import write_atomically

LEDGER = "class.json"


class Record(BaseModel):
    """One submission."""

    account: Account | None = None
    submitted_at: datetime | None = None
    commit: str = ""
    files: str = ""
    """A hash of the files that came at that time."""
    problem: Text = ""
    """Why the last run found nothing to grade."""
    fault: Text = ""
    """Why the work is not graded. An earlier result does not count meanwhile."""
    before: tuple[float, float | None] | None = None
    """The raw and the final score when the last run finished."""
    timed: tuple[datetime, str] | None = None
    """The time that counts, and the hash of the files for which it was first given."""
    on_time: float | None = None
    """The raw score of the last work that was on time."""


class Mark(BaseModel):
    """What a marker typed into one row of the sheet."""

    value: bool | float | None = None
    comment: Text = ""
    version: str = ""
    """Of the answer that was marked."""


class Ledger(BaseModel):
    lab: str
    inputs: dict[str, str] = {}
    """The files last given as options, from the results folder."""
    records: dict[str, Record] = {}
    marks: dict[str, dict[str, Mark]] = {}
    """By submission, and by `marks.Slot.key`."""

    def save(self, out: Path) -> None:
        write_atomically(
            out / LEDGER, self.model_dump_json(indent=1, exclude_defaults=True).encode()
        )

    def recall(self, out: Path, option: str, given: Path | None) -> Path | None:
        """The file given now, or else before: a forgotten option must not change a grade."""
        if given == Path("none"):
            self.inputs.pop(option, None)
            return None
        if given:
            self.inputs[option] = str(given.resolve())
            with suppress(ValueError):  # On another drive.
                self.inputs[option] = os.path.relpath(given.resolve(), out.resolve())
            return given
        if option not in self.inputs:
            return None
        path = (out.resolve() / self.inputs[option]).resolve()
        if not path.exists():
            raise UserError(
                f"{out} was graded with --{option} {path}, which is gone. "
                f"Give --{option} FILE, or --{option} none."
            )
        return path


def load_ledger(out: Path, lab: str) -> Ledger:
    path = out / LEDGER
    try:
        return Ledger.model_validate_json(path.read_bytes()) if path.exists() else Ledger(lab=lab)
    except ValidationError:
        raise UserError(
            f"{path} is damaged. Restore it, or move it away and merge the marks again."
        ) from None
