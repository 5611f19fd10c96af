"""Who handed in what: students' names from the names of files and folders."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from modemlab.errors import UserError
from modemlab.show import clean
from modemlab_grading.intake.files import is_ignored

RESERVED = {"grades.csv", "index.html"}
_EXTENSION = re.compile(r"(\.(py|tar|ipynb))?\.\w{1,5}$", re.IGNORECASE)


def safe_name(name: str) -> str:
    """A student's name as the name of a folder, on any system."""
    name = re.sub(r'[<>:"/\\|?*\n\t]', "_", clean(name)).strip(". ") or "unnamed"
    name = name.encode()[:200].decode(errors="ignore")
    return f"{name}_" if name.lower() in RESERVED else name


def name_students(paths: Sequence[Path]) -> dict[str, Path]:
    """Each path under its name without the extension. Names that clash are made longer."""
    for path in paths:
        if not path.exists() and not path.is_symlink():
            raise UserError(f"{path} does not exist. Check the path.")

    def choices(path: Path) -> list[str]:
        path = path.resolve() if path.name in ("", "..") else path.absolute()
        stem = path.name if path.is_dir() else _EXTENSION.sub("", path.name)
        return [safe_name(name) for name in (stem, path.name, f"{path.parent.name}_{stem}")]

    options = {path: choices(path) for path in paths}
    taken = Counter(name for names in options.values() for name in {n.lower() for n in names})
    students: dict[str, Path] = {}
    for path, names in options.items():
        name = next((name for name in names if taken[name.lower()] == 1), names[0])
        while name.lower() in map(str.lower, students):
            name += "_"
        students[name] = path
    return students


def class_entries(folder: Path, out: Path) -> dict[str, Path]:
    if not folder.is_dir():
        reason = "is not a folder" if folder.exists() else "does not exist"
        raise UserError(f"{folder} {reason}. --class takes a folder with one entry per student.")
    entries = [p for p in sorted(folder.iterdir()) if not is_ignored(f"{p.name}/x")]
    entries = [entry for entry in entries if entry.resolve() != out.resolve()]
    if not entries:
        raise UserError(f"{folder} is empty. --class takes a folder with one entry per student.")
    return name_students(entries)
