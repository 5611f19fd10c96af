"""Hashes of everything that a grade depends on."""

import hashlib
import platform
from collections.abc import Iterable, Mapping
from functools import cache
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path

from modemlab_grading.catalog import LabFolders
from modemlab_grading.intake.files import Submission, is_ignored

PACKAGES = ("modemlab", "modemlab_grading", "modemlab_reference")
LIBRARIES = ("numpy", "scipy", "hypothesis")


def digest(files: Mapping[str, bytes], more: Iterable[object] = ()) -> str:
    hashes = [(name, hashlib.sha256(files[name]).hexdigest()) for name in sorted(files)]
    return hashlib.sha256(ascii([hashes, *more]).encode()).hexdigest()[:32]


def submission_digest(submission: Submission) -> str:
    return digest(submission.files, [submission.notes, submission.refused])


def lab_files(lab: LabFolders) -> dict[str, bytes]:
    """Both of a lab's folders, by their path in the course."""
    paths = [path for folder in (lab.public, lab.secret) for path in folder.rglob("*")]
    named = {path.relative_to(lab.root).as_posix(): path for path in paths if path.is_file()}
    return {name: path.read_bytes() for name, path in named.items() if not is_ignored(name)}


@cache
def grader_version() -> str:
    """Our own code by its contents, and what draws the inputs and computes with them by version."""
    files = {}
    for package in PACKAGES:
        spec = find_spec(package)
        folder = Path(spec.origin or "").parent if spec else Path()
        for path in (*folder.rglob("*.py"), *folder.glob("templates/*")):
            if not (name := path.relative_to(folder).as_posix()).startswith("labs/"):
                files[f"{package}/{name}"] = path.read_bytes().replace(b"\r\n", b"\n")
    python = ".".join(platform.python_version_tuple()[:2])
    libraries = ", ".join(f"{name} {version(name)}" for name in LIBRARIES)
    return f"modemlab {digest(files)[:12]}, Python {python}, {libraries}"
