"""Our settings in `nbgrader_config.py`, and which assignments are labs."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from unittest.mock import patch

from nbgrader.converters import NbGraderException
from nbgrader.coursedir import CourseDirectory
from traitlets import Bool, Integer, Unicode
from traitlets.config import LoggingConfigurable

from modemlab.errors import UserError
from modemlab_grading.catalog import COURSE_VARIABLE, LabFolders, course_file, find_lab
from modemlab_grading.classes.policy import Policy, read_policy


class Modemlab(LoggingConfigurable):
    """Its parent is the nbgrader converter or application that is running."""

    seed = Integer(0, help="Decides the inputs and the noise.").tag(config=True)
    course = Unicode("", help="A modemlab course folder, as for `--course`.").tag(config=True)
    require_sandbox = Bool(False, help="Refuse to grade without confinement.").tag(config=True)

    def __init__(self, parent: Any) -> None:
        super().__init__(parent=parent)
        self.coursedir: CourseDirectory = parent.coursedir

    def folder(self, step: str, student: str, assignment: str) -> Path:
        """`step` is "source", "release", "submitted", "autograded" or "feedback"."""
        directory = getattr(self.coursedir, f"{step}_directory")
        return Path(self.coursedir.format_path(directory, student, assignment))

    @contextmanager
    def in_course(self) -> Iterator[None]:
        named = (
            {COURSE_VARIABLE: str(Path(self.coursedir.root, self.course))} if self.course else {}
        )
        with patch.dict(os.environ, named):
            yield

    def lab(self, assignment: str) -> LabFolders | None:
        """None for an assignment of the instructor's own. Nothing that was submitted decides."""
        folders = [self.folder(step, ".", assignment) for step in ("source", "release")]
        if not any((folder / "modemlab").is_dir() for folder in folders):
            return None
        with self.in_course():
            return find_lab(assignment)

    def policy(self, lab: LabFolders) -> Policy:
        with self.in_course():
            return read_policy(course_file(), lab)

    def refusal(self, error: UserError) -> NbGraderException:
        """Log the error. nbgrader ends on what this returns, without a traceback."""
        self.log.error("%s", error)
        return NbGraderException(str(error))
