"""Finding labs, and importing their secret half."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from pathlib import Path
from traceback import extract_tb
from types import ModuleType

from modemlab.errors import GraderFault, UserError
from modemlab.lab import Lab, read_lab
from modemlab.tables import did_you_mean

_PACKAGE = Path(__file__).resolve().parent
BUILT_IN = _PACKAGE / "labs" if (_PACKAGE / "labs").is_dir() else _PACKAGE.parents[1]
"""The folder that holds `assignments` and `solutions`: inside a wheel, or the checkout."""

COURSE_FILE = "course.toml"
COURSE_VARIABLE = "MODEMLAB_COURSE"
NO_COURSE = "none"

_set_aside: dict[Path, dict[str, ModuleType]] = {}


@dataclass(frozen=True)
class LabFolders:
    """Both halves of a lab. This is all that another process needs in order to find it."""

    root: Path
    name: str

    @property
    def public(self) -> Path:
        return self.root / "assignments" / self.name

    @property
    def secret(self) -> Path:
        return self.root / "solutions" / self.name

    @property
    def title(self) -> str:
        """Says whose lab this is, since a course's copy has the same name as the built-in one."""
        return f"the built-in lab {self.name}" if self.root == BUILT_IN else str(self.public)

    @cached_property
    def spec(self) -> Lab:
        return read_lab(self.public)

    def model_files(self) -> dict[str, bytes]:
        """The model solution, as a student would hand it in."""
        return {f"{m}.py": (self.secret / f"{m}.py").read_bytes() for m in self.spec.modules}

    @contextmanager
    def imports(self) -> Iterator[None]:
        """In this context the lab's files can be imported by name, solutions before stubs.

        Labs use the same file names, so a lab's modules are set aside again afterwards.
        """
        folders = [str(self.secret), str(self.public)]
        if sys.path[:2] == folders:
            yield
            return
        names = {path.stem for folder in (self.secret, self.public) for path in folder.glob("*.py")}
        outer = {name: sys.modules.pop(name) for name in names & sys.modules.keys()}
        sys.modules.update(_set_aside.get(self.secret, {}))
        search_path, sys.path = sys.path, [*folders, *sys.path]
        try:
            yield
        finally:
            sys.path = search_path
            _set_aside[self.secret] = {n: sys.modules.pop(n) for n in names & sys.modules.keys()}
            sys.modules.update(outer)

    def module(self, name: str) -> ModuleType | None:
        """One of the lab's modules, or None if the lab has no such file."""
        if not any((folder / f"{name}.py").exists() for folder in (self.secret, self.public)):
            return None
        try:
            with self.imports():
                return import_module(name)
        except Exception as error:
            raise GraderFault(self._describe(error, name)) from error

    def _describe(self, error: Exception, module: str) -> str:
        places = [(frame.filename, frame.lineno) for frame in extract_tb(error.__traceback__)]
        if isinstance(error, SyntaxError):
            places.append((error.filename or "", error.lineno))
        own = [f"{f}, line {n}" for f, n in places if Path(f).parent in (self.secret, self.public)]
        where = own[-1] if own else f"{module}.py of lab {self.name}"
        return f"{where}: {type(error).__name__}: {getattr(error, 'msg', error)}"


def course_folder() -> Path | None:
    """The instructor's own course: the one that was named, or the one that we are in."""
    if named := os.environ.get(COURSE_VARIABLE):
        if (Path(named) / COURSE_FILE).exists():
            return Path(named).resolve()
        if named == NO_COURSE:
            return None
        raise UserError(f"{named} has no {COURSE_FILE}. Make a course with `modemlab init`.")
    return course_around(Path.cwd())


def course_around(place: Path) -> Path | None:
    folders = (place, *place.parents)
    return next((folder for folder in folders if (folder / COURSE_FILE).exists()), None)


def course_file() -> Path | None:
    """Where that course keeps its policy."""
    course = course_folder()
    return course / COURSE_FILE if course else None


def labs_root() -> Path:
    """A course may hold only its policy, and use the built-in labs."""
    course = course_folder()
    return course if course and (course / "assignments").is_dir() else BUILT_IN


def all_labs(root: Path | None = None) -> list[LabFolders]:
    root = root or labs_root()
    return [
        LabFolders(root, path.parent.name) for path in sorted(root.glob("assignments/*/lab.toml"))
    ]


def find_lab(name: str, root: Path | None = None) -> LabFolders:
    labs = {lab.name: lab for lab in all_labs(root)}
    if name not in labs and name in (lab.name for lab in all_labs(BUILT_IN)):
        course = root or labs_root()
        raise UserError(f"This course has no lab {name}. Add it: `modemlab init {course} {name}`.")
    if name not in labs:
        guess = did_you_mean(name, labs)
        raise UserError(
            f"There is no lab named {name!r}.{guess} The labs are: {', '.join(labs)}. "
            "For a lab of your own, run this in its course folder."
        )
    return labs[name]
