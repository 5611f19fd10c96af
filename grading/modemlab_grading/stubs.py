"""Making stubs from the model solution, through nbgrader's markers."""

import re
from pathlib import Path

from modemlab.errors import UserError
from modemlab_grading.catalog import LabFolders

BEGIN, END = "### BEGIN SOLUTION", "### END SOLUTION"
_REGION = re.compile(rf"^([ \t]*){BEGIN}\n.*?^[ \t]*{END}\n?", re.MULTILINE | re.DOTALL)


def strip_solutions(text: str, origin: Path) -> str:
    """In a function a solution becomes `raise NotImplementedError`. At the top level it is cut."""
    regions = len(_REGION.findall(text))
    if not regions or not regions == text.count(BEGIN) == text.count(END):
        raise UserError(f"{origin}: each solution must lie between `{BEGIN}` and `{END}`.")
    stub = _REGION.sub(
        lambda m: m[1] and f"{m[1]}raise NotImplementedError  # Your code here.\n", text
    )
    return re.sub(r"\n{4,}", "\n\n\n", stub).rstrip() + "\n"


def stubs(lab: LabFolders) -> dict[Path, str]:
    """What each stub file should hold."""
    models = [lab.secret / f"{module}.py" for module in lab.spec.modules]
    return {lab.public / m.name: strip_solutions(m.read_text("utf-8"), m) for m in models}


def stale_stubs(lab: LabFolders) -> list[Path]:
    return [p for p, text in stubs(lab).items() if not p.exists() or p.read_text("utf-8") != text]
