"""A Jupyter notebook as Python source."""

import json
import re
from typing import Any

from modemlab.code.source import Source
from modemlab.code.text import decode, parses

_PYTHON_CELL_MAGIC = re.compile(r"%%(time|timeit|capture|prun|writefile|file|python3?)\b")
_TIMED = re.compile(r"^(\s*)%time\s+")
_IPYTHON_ONLY = re.compile(r"^(\s*)(?:[%!?].*|[\w, ]+=\s*[%!].*|[\w.]+\?{1,2}\s*)$")
_OUR_IMPORT = re.compile(r"^from modemlab import notebook\s*(#.*)?$", re.MULTILINE)
_OUR_CALL = re.compile(r"notebook\.(start|check|plot)\([\w\"' ]*\);?\s*(#.*)?$")
_DEFINES = re.compile(r"^def (\w+)", re.MULTILINE)


class NotANotebook(Exception):
    pass


def read_cells(data: bytes) -> list[dict[str, Any]]:
    """The cells, each with its `source` as one string and its nbgrader metadata as `nbgrader`.

    `id`, `outputs` and `attachments` are as the file has them, so they may be anything.
    """
    try:
        notebook = json.loads(decode(data), strict=False)
        cells = notebook["cells"] if "cells" in notebook else notebook["worksheets"][0]["cells"]
        return [
            {
                "cell_type": cell.get("cell_type", "code"),
                "source": "".join(cell.get("source") or cell.get("input") or "").replace("\r", ""),
                "nbgrader": dict((cell.get("metadata") or {}).get("nbgrader") or {}),
                **{key: cell.get(key) for key in ("id", "outputs", "attachments")},
            }
            for cell in cells
        ]
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError):
        raise NotANotebook from None


def notebook_source(label: str, data: bytes, preamble: str = "") -> Source:
    """The code cells in order. `preamble` has the handout's imports, in case their cell is gone."""
    lines, starts = preamble.split("\n"), []
    cells = read_cells(data)
    code = "\n".join(cell["source"] for cell in cells if cell["cell_type"] == "code")
    defined = set(_DEFINES.findall(code))
    for cell in cells:
        starts.append(len(lines) + 1)
        is_code = cell["cell_type"] == "code" or _lost_its_type(cell, defined)
        lines += _python(cell["source"]) if is_code else [""]
    if _OUR_IMPORT.search(code):  # The released notebook's checks and plot are not the student's.
        lines = ["" if _OUR_IMPORT.match(x) or _OUR_CALL.match(x) else x for x in lines]
    return Source(label, "\n".join(lines), starts)


def _lost_its_type(cell: dict[str, Any], defined: set[str]) -> bool:
    """Whether this is a solution cell that a stray key turned into text, and has no successor."""
    was_code = cell["nbgrader"].get("solution") and cell["nbgrader"].get("cell_type") == "code"
    return bool(was_code) and defined.isdisjoint(_DEFINES.findall(cell["source"]))


def _python(cell: str) -> list[str]:
    """A cell's lines without what only IPython understands. Every line keeps its number."""
    lines = cell.split("\n")
    first = next((index for index, line in enumerate(lines) if line.strip()), 0)
    if lines[first].lstrip().startswith("%%"):
        if not _PYTHON_CELL_MAGIC.match(lines[first].lstrip()):
            return [""]
        lines[first] = ""
    if indent := lines[first][: len(lines[first]) - len(lines[first].lstrip())]:
        lines = [line.removeprefix(indent) for line in lines]  # IPython does the same.
    if parses("\n".join(lines)):
        return lines
    return [_IPYTHON_ONLY.sub(r"\1pass", _TIMED.sub(r"\1", line)) for line in lines]
