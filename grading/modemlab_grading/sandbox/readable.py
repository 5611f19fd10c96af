"""What a worker may read: Python, the offered packages and the libraries that they load.

An installed wheel puts the secrets in site-packages, so that folder is never opened as a whole.
"""

import os
import sys
from collections.abc import Iterable, Iterator
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from modemlab.code.program import OFFERED

DEPENDENCIES = (
    *("PIL", "contourpy", "cycler", "dateutil", "fontTools", "kiwisolver", "packaging"),
    *("pyparsing", "rich", "six", "typing_extensions"),
)
SYSTEM_FILES = ("/etc/ld.so.cache", "/dev/null", "/dev/zero", "/dev/urandom")
PACKAGE_FOLDERS = {"site-packages", "dist-packages"}


class PackageFinder:
    """Finds the readable packages, since a worker may not list the folder that holds them."""

    def __init__(self, extra: Iterable[str]) -> None:
        specs = (find_spec(name) for name in (*OFFERED, *DEPENDENCIES, *extra))
        self.specs = {spec.name: spec for spec in specs if spec}

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        return self.specs.get(name)

    def paths(self) -> Iterator[Path]:
        for spec in self.specs.values():
            for place in spec.submodule_search_locations or [spec.origin or ""]:
                if os.path.exists(place):
                    yield Path(place)
                    yield from Path(place).parent.glob("*.libs")


def readable_paths(packages: PackageFinder) -> list[Path]:
    paths = {*packages.paths(), *_standard_library(), *_shared_libraries()}
    return sorted(path for path in {*paths, *map(Path, SYSTEM_FILES)} if path.exists())


def _standard_library() -> Iterator[Path]:
    folder = Path(os.__file__).parent
    children = list(folder.iterdir())
    if any(child.name in PACKAGE_FOLDERS for child in children):
        yield from (child for child in children if child.name not in PACKAGE_FOLDERS)
    else:
        yield folder
    yield from (Path(entry) for entry in sys.path if entry.endswith("lib-dynload"))


def _shared_libraries() -> Iterator[Path]:
    mapped = (
        line.split(maxsplit=5)[-1]
        for line in Path("/proc/self/maps").read_text().split("\n")
        if ".so" in line
    )
    for folder in {Path(file).parent for file in mapped}:
        if PACKAGE_FOLDERS & set(folder.parts) or str(folder) in sys.path:
            continue
        is_system = str(folder).startswith(("/usr/lib", "/lib")) and not any(
            folder.glob("python*/")
        )
        yield from [folder] if is_system else folder.glob("*.so*")
