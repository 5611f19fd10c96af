"""Keeping the examples of a student's `pytest` for the next run. Drawing them is half its time.

The grader never uses this: it draws its own.
"""

import hashlib
import pickle
import sys
from contextlib import suppress
from pathlib import Path

import hypothesis
import numpy as np

from modemlab.checking.examples import Example, draw_examples, provide_examples
from modemlab.checking.trials import Outcome
from modemlab.lab import Lab
from modemlab.student.own_code import PACKAGE


class KeptExamples:
    """A file of examples for each check. One that is stale or damaged is made again."""

    def __init__(self, lab: Lab, folder: Path) -> None:
        self.folder = folder
        self.version = _version(lab)

    def provide(self, outcome: Outcome) -> None:
        """Have a check's examples ready before it runs."""
        provide_examples(outcome.test, outcome.seed, lambda: self._read_or_draw(outcome))

    def _read_or_draw(self, outcome: Outcome) -> list[Example]:
        file = self.folder / f"{outcome.seed}.pickle"
        with suppress(Exception):  # A damaged pickle may raise anything.
            version, _, data = file.read_bytes().partition(b"\n")
            if version == self.version:
                return list(pickle.loads(data))
        drawn = draw_examples(outcome.test, outcome.fixtures, outcome.seed)
        with suppress(Exception):  # The folder may be read-only, or an example hold a function.
            file.write_bytes(self.version + b"\n" + pickle.dumps(drawn))
        return drawn


def _version(lab: Lab) -> bytes:
    """A hash of what the examples may depend on: the libraries, and all but the student's work."""
    digest = hashlib.sha256(repr((sys.version, hypothesis.__version__, np.__version__)).encode())
    for path in sorted([*lab.folder.iterdir(), *PACKAGE.rglob("*.py")]):
        is_work = path.parent == lab.folder and path.stem in lab.modules
        if path.is_file() and not is_work:
            digest.update(path.read_bytes())
    return digest.hexdigest().encode()
