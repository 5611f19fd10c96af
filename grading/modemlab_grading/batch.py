"""One submission as a job that any process, here or on another machine, can do."""

import hashlib
import re
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from modemlab.errors import GraderFault, UserError
from modemlab.results import Attachment, Result
from modemlab_grading.catalog import LabFolders
from modemlab_grading.intake.documents import find_pdfs
from modemlab_grading.intake.files import Submission
from modemlab_grading.roll import unique_names
from modemlab_grading.sandbox.launcher import shared_launcher
from modemlab_grading.store import ATTACHMENTS

MAX_ATTACHMENTS = 20


@dataclass(frozen=True)
class Job:
    root: str
    """The folder that holds the lab's `assignments` and `solutions`."""
    lab: str
    student: str
    """The folder of results. The checks see `submission.student`."""
    submission: Submission
    seed: int = 0
    require_sandbox: bool = False


@dataclass(frozen=True)
class Outcome:
    student: str
    result: Result | None
    fault: str = ""


def run_job(job: Job) -> Outcome:
    try:
        lab = LabFolders(Path(job.root), job.lab)
        launcher = shared_launcher(lab.spec.packages)  # It warms up while the engine is imported.
        from modemlab_grading.engine import Options, grade
        from modemlab_grading.key import load_key

        if job.require_sandbox and (warning := launcher.isolation.warning("The machine")):
            raise GraderFault(warning)
        result = grade(lab, job.submission, Options(job.seed))
        result.student = job.student
        result.axes = {sweep.label: sweep.axis for sweep in load_key(lab).sweeps}
        result.attachments = attachments(job.submission) if result.written else []
    except Exception as error:
        return lost(job, describe(error))
    return Outcome(job.student, result)


def lost(job: Job, why: str) -> Outcome:
    return Outcome(job.student, None, why)


def describe(error: BaseException) -> str:
    return str(error) if isinstance(error, GraderFault | UserError | OSError) else repr(error)


def attachments(submission: Submission) -> list[Attachment]:
    """The PDFs, under plain names that can be nothing but a PDF's."""
    names = find_pdfs(submission)[:MAX_ATTACHMENTS]
    plain = [re.sub(r"[^\w-]+", "_", PurePosixPath(name).stem)[:40] for name in names]
    return [
        Attachment(
            file=f"{ATTACHMENTS}/{file}.pdf",
            name=name,
            digest=hashlib.sha256(submission.files[name]).hexdigest()[:16],
            data=submission.files[name],
        )
        for name, file in zip(names, unique_names([[name] for name in plain]), strict=True)
    ]
