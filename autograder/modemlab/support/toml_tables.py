"""Reading a TOML file into typed tables. A mistake is reported with the file and the key."""

import re
import sys
from collections.abc import Collection, Iterable, Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import Any, TypeVar, get_args, get_origin

from pydantic import BaseModel, ConfigDict, ValidationError

from modemlab.errors import UserError
from modemlab.support.text import shorten

if sys.version_info >= (3, 11):
    import tomllib as tomllib
else:
    import tomli as tomllib

_REASONS = {
    "missing": "this key is required",
    "too_short": "this must not be empty",
    "list_type": 'this must be a list, as in ["a", "b"]',
    "dict_type": "this must be a table",
    "model_type": "this must be a table, as in { key = value }",
}
"""By pydantic's type of error, where its own message speaks of Python."""


class Table(BaseModel):
    """A TOML table in which an unknown key is an error."""

    model_config = ConfigDict(extra="forbid", frozen=True)


T = TypeVar("T", bound=Table)


def read_table(path: Path, kind: type[T], **known: Any) -> T:
    """`known` has the fields that do not come from the file."""
    try:
        text = path.read_text(encoding="utf-8-sig")
        return kind(**{**_parse(text), **known})
    except OSError as error:
        raise UserError(f"{path}: {error.strerror}.") from None
    except UnicodeError:
        raise UserError(f"{path}: save this file as UTF-8.") from None
    except tomllib.TOMLDecodeError as error:
        raise UserError(f"{path}: {error}.{_quoted_line(text, error)}") from None
    except ValidationError as error:
        raise UserError(f"{path}: {_explain(error, kind, known)}") from None


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """A sentence to append, or "" if no choice is near."""
    spelt = {choice.lower(): choice for choice in choices}
    near = get_close_matches(word.lower(), spelt, 1, cutoff=0.65)
    return f" Did you mean {spelt[near[0]]}?" if near else ""


def _parse(text: str) -> dict[str, Any]:
    """A time may leave out its seconds, as in `deadline = 2027-03-14 23:59`."""
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        without_seconds = r"(=\s*\d{4}-\d\d-\d\d[ Tt]\d\d:\d\d)(?![:\d])"
        return tomllib.loads(re.sub(without_seconds, r"\1:00", text))


def _quoted_line(text: str, error: Exception) -> str:
    found = re.search(r"at line (\d+)", str(error))
    line = text.split("\n")[int(found[1]) - 1].strip() if found else ""
    return line and f" The line is: {shorten(line, 80)}"


def _explain(error: ValidationError, kind: type[Table], known: Collection[str]) -> str:
    # A misspelt key also leaves one missing, and the misspelling is the better clue.
    first = min(error.errors(), key=lambda found: found["type"] != "extra_forbidden")
    place = [str(step) for step in first["loc"]]
    reason = _REASONS.get(first["type"], first["msg"].removeprefix("Value error, "))
    advice = ""
    if first["type"] == "extra_forbidden":
        keys = [key for key in _keys(kind, place[:-1]) if key not in known]
        reason = "unknown key"
        advice = did_you_mean(place[-1], keys) or f" The keys here are: {', '.join(keys)}."
    is_misplaced = first["type"] in ("extra_forbidden", "model_type") and len(place) > 1
    if is_misplaced and place[-1] in kind.model_fields.keys() - known:
        advice = " If it is meant for the whole file, move it above the first [table]."
    return f"{'.'.join(place)}: {reason}.{advice}" if place else f"{reason}."


def _keys(kind: Any, place: Sequence[str]) -> list[str]:
    """The keys of the table that lies at this place in a file."""
    for step in place:
        is_named = get_origin(kind) is dict  # As in [tasks.NAME].
        kind = get_args(kind)[1] if is_named else kind.model_fields[step].annotation
    return list(kind.model_fields)
