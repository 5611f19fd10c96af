"""Writing to the terminal. Students' text is never read as markup or control codes."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TypeVar

from rich import box
from rich.console import Console
from rich.table import Table

from modemlab.support.text import clean

T = TypeVar("T")


def _console(stderr: bool = False) -> Console:
    console = Console(markup=False, highlight=False, emoji=False, stderr=stderr)
    if not console.is_terminal:
        console.width = 240
    return console


def say(text: str = "", stderr: bool = False) -> None:
    """Print a line, without any character that the terminal would obey or cannot show."""
    console = _console(stderr)
    fitted = clean(text).encode(console.encoding, "replace").decode(console.encoding)
    console.print(fitted, soft_wrap=True)


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]], left: int = 1) -> None:
    """The first `left` columns are text, and the others numbers."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for index, name in enumerate(header):
        table.add_column(name, justify="left" if index < left else "right", overflow="fold")
    for row in rows:
        table.add_row(*map(clean, row))
    _console().print(table)


def progress(items: Iterable[T], total: int, label: str) -> Iterator[T]:
    """Yield the items, with a progress bar if a person is watching."""
    from rich.progress import track  # Slow to import, and most commands show no progress.

    console = _console(stderr=True)
    hidden = not console.is_terminal
    yield from track(items, label, total, console=console, transient=True, disable=hidden)


def name_folder(folder: Path) -> str:
    """Return a folder as a sentence names it. A lone dot would read as a full stop."""
    return "this folder" if folder == Path() else str(folder)
