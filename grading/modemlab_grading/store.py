"""A results folder: `<student>/result.json` with its report and figures."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from pydantic import ValidationError

from modemlab.errors import UserError
from modemlab.report import render_report
from modemlab.results import FORMAT, Result
from modemlab_grading.ci.formats import ci_files
from modemlab_grading.terminal import say

ATTACHMENTS = "files"


def write_atomically(path: Path, data: bytes) -> None:
    """A reader sees the old contents or the new, even if this process is killed."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        with partial.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        os.replace(partial, path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        partial.unlink(missing_ok=True)


@contextmanager
def locked(out: Path) -> Iterator[None]:
    """One run at a time. SQLite's lock works on any system, and ends with its process."""
    out.mkdir(parents=True, exist_ok=True)
    (out / ".lock").touch()
    with closing(sqlite3.connect(out / ".lock", timeout=0.5)) as lock:
        has_said = False
        while not lock.in_transaction:
            try:
                lock.execute("BEGIN IMMEDIATE")
            except sqlite3.Error as error:
                if "is locked" not in str(error):
                    raise UserError(
                        f"{out} cannot be locked ({error}). Use another --out."
                    ) from None
                if not has_said:
                    say("Another run is using the results folder. Waiting for it.", stderr=True)
                has_said = True
        for left in (*out.glob(".*.partial"), *out.glob("[!.]*/.*.partial")):
            left.unlink()
        yield


def save_result(out: Path, result: Result) -> None:
    """`result.json` comes last: where it exists, the rest does."""
    folder = out / result.student
    files = {figure.file: figure.png for figure in result.figures}
    files |= {file.file: file.data for file in result.attachments}
    for name, data in files.items():
        write_atomically(folder / name, data)
    earlier = stored_result(folder)
    save_pages(out, result)
    for name in {*_files(earlier)} - files.keys() if earlier else ():
        if folder.resolve() in (folder / name).resolve().parents:
            (folder / name).unlink(missing_ok=True)


def save_pages(out: Path, result: Result) -> None:
    """What marks and policy can change."""
    pages = {"report.html": render_report(result).encode(), **ci_files(result)}
    pages["result.json"] = result.model_dump_json(indent=1).encode()
    for name, data in pages.items():
        write_atomically(out / result.student / name, data)


def _files(result: Result) -> list[str]:
    return [*(figure.file for figure in result.figures), *(a.file for a in result.attachments)]


def is_whole(folder: Path, result: Result) -> bool:
    return all((folder / name).exists() for name in ("report.html", *_files(result)))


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


def stored_result(folder: Path) -> Result | None:
    return load_result(folder) if (folder / "result.json").exists() else None


def load_results(out: Path) -> Iterator[Result]:
    """One at a time, each under the name of its folder."""
    for path in sorted(out.glob("*/result.json")):
        yield load_result(path.parent).model_copy(update={"student": path.parent.name})
