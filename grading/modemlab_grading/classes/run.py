"""One run on a results folder: grade what is new, then apply marks and policy to everything."""

import copy
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass
from pathlib import Path

from modemlab.errors import UserError
from modemlab.results import Failure, Provenance, Result
from modemlab_grading.batch import Job, Outcome, describe, lost, run_job
from modemlab_grading.catalog import COURSE_FILE, LabFolders, course_folder
from modemlab_grading.classes import fingerprint, marks
from modemlab_grading.classes.cluster import Cluster
from modemlab_grading.classes.exports import some, write_exports
from modemlab_grading.classes.ledger import Ledger, Record, load_ledger
from modemlab_grading.classes.matching import find_owners, with_worksheet
from modemlab_grading.classes.moodle import read_worksheet
from modemlab_grading.classes.overview import render_index
from modemlab_grading.classes.policy import read_policy
from modemlab_grading.classes.roster import Roster, read_roster
from modemlab_grading.classes.standing import note_times, reasons_to_look, standing
from modemlab_grading.gradebook import Gradebook, Work, grades_csv, make_lines
from modemlab_grading.handin import Handin
from modemlab_grading.personal import course_secret
from modemlab_grading.pool import run_jobs
from modemlab_grading.roll import RESERVED
from modemlab_grading.store import (
    is_whole,
    load_results,
    locked,
    save_pages,
    save_result,
    stored_result,
    write_atomically,
)
from modemlab_grading.terminal import progress

UNFINISHED = "The run was stopped before its turn. The same command resumes."


@dataclass(frozen=True)
class Settings:
    seed: int = 0
    jobs: int | None = None
    cluster: str | None = None
    require_sandbox: bool = False
    regrade: bool = False
    """Grade unchanged work too."""
    whole_class: bool = False
    """These hand-ins are everyone's, so an ungraded one that is no longer there is forgotten."""
    policy: Path | None = None
    """This and the next two are remembered by the results folder."""
    roster: Path | None = None
    moodle: Path | None = None
    marks: Path | None = None


def grade_handins(
    lab: LabFolders, handins: Sequence[Handin], out: Path, settings: Settings = Settings()
) -> Gradebook:
    """Grade into `out`, and rewrite its gradebook. Waits for any other run on that folder.

    A fault of the grader is not raised: it is in `works[student].record.fault`.
    """
    with locked(out):
        run = _Run(lab, handins, out, settings)
        run.grade()
        return run.publish()


class _Run:
    """Every input is read and checked before anything is written."""

    def __init__(
        self, lab: LabFolders, handins: Sequence[Handin], out: Path, settings: Settings
    ) -> None:
        self.lab, self.handins, self.out, self.settings = lab, handins, out, settings
        self.notices: list[str] = []
        self.graded = self.unchanged = 0
        self.ledger = self._open_ledger()
        course = course_folder()
        self.policy = read_policy(self._input("policy") or (course and course / COURSE_FILE), lab)
        roster, moodle = self._input("roster"), self._input("moodle")
        self.people = read_roster(roster, lab, self.policy) if roster else []
        self.worksheet = read_worksheet(moodle) if moodle else None
        if self.worksheet:
            self.people = with_worksheet(self.people, self.worksheet.people(self.policy))
        groups = self.policy.max_group_size != 1
        self.owners = find_owners(self.ledger.records, Roster(self.people), groups)
        self.marks_before = copy.deepcopy(self.ledger.marks)
        if settings.marks:
            merged = marks.merge_marks(settings.marks, lab.spec, self.owners, self.ledger.marks)
            self.notices += merged
        self.secret = course_secret(lab)
        grader = [settings.seed, self.secret, fingerprint.grader_version()]
        self.grader = fingerprint.digest(fingerprint.lab_files(lab), grader)
        self.provenance: dict[str, Provenance] = {}

    def _open_ledger(self) -> Ledger:
        ledger = load_ledger(self.out, self.lab.name)
        labs, stored = {ledger.lab}, set()
        for result in load_results(self.out):
            labs.add(result.lab)
            stored.add(result.student)
            known = Record(commit=result.commit, submitted_at=result.standing.submitted_at)
            ledger.records.setdefault(result.student, known)
        if other := labs - {self.lab.name}:
            raise UserError(
                f"{self.out} holds results of the lab {other.pop()}. Use another --out."
            )
        for student, record in list(ledger.records.items()):
            is_open = (record.fault or record.problem) and not self.settings.whole_class
            if student not in stored and not is_open:
                del ledger.records[student]
        for handin in self.handins:
            record = ledger.records.setdefault(handin.student, Record())
            record.problem = "" if handin.read else handin.problem or "There is nothing to grade."
            if handin.read:
                record.account, record.fault = handin.account, UNFINISHED
        if not ledger.records:
            raise UserError("Name the submissions, or give --class PATH or --repos FILE.")
        return ledger

    def _input(self, option: str) -> Path | None:
        given: Path | None = getattr(self.settings, option)
        if given and given.resolve() in [(self.out / name).resolve() for name in RESERVED]:
            raise UserError(f"{given} would be overwritten by the results. Give it another name.")
        path = self.ledger.recall(self.out, option, given)
        if path and not given:
            self.notices.append(f"Used --{option} {path}, as before.")
        return path

    def grade(self) -> None:
        with ExitStack() as stack:
            address = self.settings.cluster
            cluster = stack.enter_context(closing(Cluster(address))) if address else None
            self.ledger.save(self.out)
            stack.callback(self.ledger.save, self.out)
            total = sum(bool(handin.read) for handin in self.handins)
            for _ in progress(self._steps(cluster), total, "Grading"):
                pass

    def _steps(self, cluster: Cluster | None) -> Iterator[None]:
        """Does the grading, and yields once for each submission that is done with."""
        settled: deque[None] = deque()

        def jobs() -> Iterator[Job]:
            for handin in self.handins:
                if job := self._job(handin):
                    yield job
                elif handin.read:
                    settled.append(None)

        if cluster:
            outcomes = cluster.run(self.lab, jobs())
        else:
            outcomes = run_jobs(run_job, jobs(), self.settings.jobs, lost)
        for outcome in outcomes:
            self._keep(outcome)
            settled.append(None)
            while settled:
                yield settled.pop()

    def _job(self, handin: Handin) -> Job | None:
        """Read a submission. None if there is no need or no way to grade it."""
        student, record = handin.student, self.ledger.records[handin.student]
        if not handin.read:
            return None
        try:
            submission = handin.read()
        except Exception as error:
            record.fault = f"Its files could not be read: {describe(error)}"
            return None
        if self.secret and (sender := self.owners[student].sender):
            submission.student = sender.id  # Personal files were made for the id on the roster.
        files = fingerprint.submission_digest(submission)
        now = Provenance(files=files, graded_as=submission.student, grader=self.grader)
        earlier = stored_result(self.out / student)
        # A later commit of the same files does not make them late.
        if not (record.submitted_at and handin.submitted_at and record.files == files):
            record.submitted_at = handin.submitted_at
        record.commit, record.files = handin.commit, files
        if earlier and earlier.provenance == now and self._may_stand(earlier, student):
            record.fault = ""
            self.unchanged += 1
            return None
        self.provenance[student] = now
        lab, settings = self.lab, self.settings
        return Job(
            str(lab.root), lab.name, student, submission, settings.seed, settings.require_sandbox
        )

    def _may_stand(self, earlier: Result, student: str) -> bool:
        is_unsafe = self.settings.require_sandbox and earlier.isolation.unprotected
        return not (self.settings.regrade or is_unsafe) and is_whole(self.out / student, earlier)

    def _keep(self, outcome: Outcome) -> None:
        if result := outcome.result:
            result.provenance = self.provenance.pop(outcome.student)
            save_result(self.out, self._finished(result))
            self.graded += 1
        self.ledger.records[outcome.student].fault = outcome.fault

    def _finished(self, result: Result) -> Result:
        """A copy with marks and policy applied, whatever was applied before."""
        record = self.ledger.records[result.student]
        result = result.model_copy(update={"written": copy.deepcopy(result.written)})
        result.commit = record.commit
        result.standing = standing(record, self.owners[result.student], self.policy)
        marks.apply_marks(result, self.ledger.marks.get(result.student, {}))
        return result

    def publish(self) -> Gradebook:
        out, ledger, spec = self.out, self.ledger, self.lab.spec
        works = {s: Work(s, ledger.records[s], self.owners[s]) for s in sorted(ledger.records)}
        for stored in load_results(out):
            if not (work := works[stored.student]).record.fault:
                work.result = _slim(self._brought_up_to_date(stored))
                note_times(work.record, work.result)
        for work in works.values():
            work.look = reasons_to_look(work.record, work.owners, work.result)
            if result := work.result:
                work.look += marks.doubts(result, ledger.marks.get(work.name, {}))
                if self.handins and (
                    not result.provenance or result.provenance.grader != self.grader
                ):
                    work.look.append(
                        "It was graded with another lab, seed or grader than this run."
                    )
        lines = make_lines(works, self.people, self.policy)
        book = Gradebook(spec, self.policy, works, lines, self.notices)
        book.graded, book.unchanged = self.graded, self.unchanged
        self._compare(book)
        self._warn(book)
        write_atomically(out / "grades.csv", grades_csv(book))
        if spec.written:
            sheet = marks.write_sheet(out, spec, book.results, ledger.marks, self.marks_before)
            book.notices += sheet
        write_exports(out, book, self.worksheet)
        write_atomically(out / "index.html", render_index(book).encode())
        ledger.save(out)
        return book

    def _brought_up_to_date(self, stored: Result) -> Result:
        result = self._finished(stored)
        if result.model_dump_json() != stored.model_dump_json():
            folder = self.out / result.student
            result.figures = [f for f in result.figures if (folder / f.file).exists()]
            for figure in result.figures:
                figure.png = (folder / figure.file).read_bytes()
            save_pages(self.out, result)
        return result

    def _compare(self, book: Gradebook) -> None:
        """With the last run that finished, so that an interruption hides no change."""
        for result in book.results:
            record, now = self.ledger.records[result.student], (result.score, result.final_score)
            if record.before and record.before != now:
                book.moved[result.student] = record.before
            record.before = now

    def _warn(self, book: Gradebook) -> None:
        untimed = [
            work.name
            for work in book.works.values()
            if work.result and not work.result.standing.submitted_at
            if not (work.record.account and work.record.account.lms == "canvas")
        ]
        if self.policy.deadline and untimed:
            book.notices.append(
                f"Taken as on time, since no time is known: {some(untimed)}. "
                "Times come from a roster's column submitted, or from --moodle FILE."
            )
        if strangers := [person.label for person in self.people if not person.on_roster]:
            book.notices.append(
                f"In the worksheet, but not found on the roster: {some(strangers)}."
            )


def _slim(result: Result) -> Result:
    """Only what the class's pages need, so that a thousand results fit in little memory."""
    result.figures = []
    for task in result.tasks.values():
        task.checks, task.notes = [check for check in task.checks if check.failure], []
        for check in task.checks:
            if failure := check.failure:
                check.failure = Failure(message="", cause=failure.cause, mistake=failure.mistake)
    return result
