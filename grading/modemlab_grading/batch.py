"""Grading many submissions into a results folder."""

from dataclasses import dataclass
from pathlib import Path

from modemlab.errors import GraderFault
from modemlab_grading.catalog import LabFolders
from modemlab_grading.intake.files import Entry, gather, read_submission
from modemlab_grading.store import save_result


@dataclass(frozen=True)
class Job:
    lab: LabFolders
    student: str
    path: Path
    out: Path
    seed: int
    follow_link: bool = True


def run_job(job: Job) -> tuple[str, str]:
    """Grade and save one submission. Returns the student, and the grader's fault if it had one."""
    from modemlab_grading.engine import Options, grade

    try:
        if job.path.is_symlink() and not job.follow_link:
            submission = gather(job.student, [Entry(job.path.name, 0, None)])
        else:
            submission = read_submission(job.student, job.path)
        save_result(job.out, grade(job.lab, submission, Options(job.seed)))
    except Exception as error:
        return job.student, str(error) if isinstance(error, GraderFault) else repr(error)
    return job.student, ""
