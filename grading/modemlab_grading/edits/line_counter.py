"""Ending a loop that an edit made endless, sooner than a time limit could."""

import sys
from collections.abc import Collection
from types import FrameType
from typing import Any


class Endless(Exception):
    """Raised in code that has run more lines than it may."""


class LineCounter:
    """In this context, counts the lines that run in these files, and raises beyond a limit."""

    def __init__(self, files: Collection[str], limit: float = float("inf")) -> None:
        self.files = files
        self.limit = limit
        self.count = 0

    def __enter__(self) -> "LineCounter":
        self._before = sys.gettrace()
        files, limit = self.files, self.limit

        def enter(frame: FrameType, event: str, argument: Any) -> Any:
            return step(frame, event, argument) if frame.f_code.co_filename in files else None

        def step(frame: FrameType, event: str, argument: Any) -> Any:
            """This runs for every line, so it does as little as it can."""
            self.count += 1
            if self.count > limit:
                raise Endless
            return step

        sys.settrace(enter)
        return self

    def __exit__(self, *error: object) -> None:
        sys.settrace(self._before)
