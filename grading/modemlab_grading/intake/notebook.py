"""A Jupyter notebook as Python source."""

import json
import re
from typing import Any

from modemlab.code.source import Source
from modemlab.code.text import decode, parses

_PYTHON_CELL_MAGIC = re.compile(r"%%(time|timeit|capture|prun|writefile|file|python3?)\b")
_TIMED = re.compile(r"^(\s*)%time\s+")
_IPYTHON_ONLY = re.compile(r"^(\s*)(?:[%!?].*|[\w, ]+=\s*[%!].*|[\w.]+\?{1,2}\s*)$")


class NotANotebook(Exception):
    pass


def read_cells(data: bytes) -> list[dict[str, Any]]:
    """The cells, each with its `source` as one string and its nbgrader metadata as `nbgrader`."""
    try:
        notebook = json.loads(decode(data), strict=False)
        cells = notebook["cells"] if "cells" in notebook else notebook["worksheets"][0]["cells"]
        return [
            {
                "cell_type": cell.get("cell_type", "code"),
                "source": "".join(cell.get("source") or cell.get("input") or "").replace("\r", ""),
                "nbgrader": dict((cell.get("metadata") or {}).get("nbgrader") or {}),
            }
            for cell in cells
        ]
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError):
        raise NotANotebook from None


def notebook_source(label: str, data: bytes, preamble: str = "") -> Source:
    """The code cells in order. `preamble` has the handout's imports, in case their cell is gone."""
    lines, starts = preamble.split("\n"), []
    for cell in read_cells(data):
        starts.append(len(lines) + 1)
        lines += _python(cell["source"]) if cell["cell_type"] == "code" else [""]
    return Source(label, "\n".join(lines), starts)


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
