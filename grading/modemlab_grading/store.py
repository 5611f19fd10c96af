"""A results folder: `<student>/result.json` with its report and figures."""

import os
from collections.abc import Iterator
from pathlib import Path

from pydantic import ValidationError

from modemlab.errors import UserError
from modemlab.report import render_report
from modemlab.results import FORMAT, Result


def write_atomically(path: Path, data: bytes) -> None:
    """A reader sees the old contents or the new, even if this process is killed."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    partial.write_bytes(data)
    os.replace(partial, path)


def save_result(out: Path, result: Result) -> None:
    """`result.json` comes last: where it exists, the rest does."""
    folder = out / result.student
    for figure in result.figures:
        write_atomically(folder / figure.file, figure.png)
    write_atomically(folder / "report.html", render_report(result).encode())
    write_atomically(folder / "result.json", result.model_dump_json(indent=1).encode())


def load_result(folder: Path, with_figures: bool = False) -> Result:
    path = folder / "result.json"
    try:
        result = Result.model_validate_json(path.read_bytes())
    except ValidationError:
        raise UserError(
            f"{path} is not a modemlab result. Move it away, or use another --out."
        ) from None
    if result.format > FORMAT:
        raise UserError(f"{path} was written by a newer modemlab. Upgrade to read it.")
    for figure in result.figures if with_figures else ():
        figure.png = (folder / figure.file).read_bytes()
    return result


def load_results(out: Path) -> Iterator[Result]:
    return (load_result(path.parent) for path in sorted(out.glob("*/result.json")))
