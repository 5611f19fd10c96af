"""The student's `pytest`: public checks, run in this process, ending in a score table."""

import gc
import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

import pytest

from modemlab.checking.trials import Outcome
from modemlab.errors import GraderFault, UserError
from modemlab.lab import LINK, Lab, read_lab
from modemlab.reports.annotations import annotate, code_quality, workflow_command
from modemlab.reports.junit import junit_xml
from modemlab.reports.markdown import markdown_summary
from modemlab.reports.text import score_table, total_points
from modemlab.student.broken_checks import LAB_FAULT
from modemlab.student.kept_examples import KeptExamples
from modemlab.student.local_run import InProcessRun
from modemlab.student.own_code import PROVIDED_LIST as PROVIDED_LIST
from modemlab.student.own_code import read_code as read_code

PUBLIC_CHECKS = "test_public.py"
NOT_THE_GRADE = "Hidden checks also count in your grade."
ASCII = str.maketrans({"✗": "x", "π": "pi", "√": "sqrt ", "−": "-", "≤": "<=", "≥": ">="})


def pytest_addoption(parser: pytest.Parser) -> None:
    """Add the option with which a CI job asks for files."""
    parser.addoption(
        "--ci-results", metavar="DIR", help="write the score table and JUnit results to this folder"
    )


def pytest_configure(config: pytest.Config) -> None:
    """Read the lab in pytest's root folder, and add the plugins that check and report it."""
    try:
        lab = read_lab(config.rootpath)
    except UserError as error:
        raise pytest.UsageError(f"{error} Run pytest in the handout's folder.") from None
    gc.freeze()  # What is imported stays, and searching it for garbage would take time.
    run = LocalRun(lab)
    config.pluginmanager.register(run, "modemlab-local")
    folder = config.getoption("ci_results", None)
    if folder:
        config.pluginmanager.register(CiResults(run, Path(folder).absolute()), "modemlab-ci")


class LocalRun(InProcessRun):
    """A pytest plugin that runs the checks on a handout's files, and ends with the score table."""

    def __init__(self, lab: Lab) -> None:
        super().__init__(lab)
        self.is_none_chosen = False
        self.load_errors: list[str] = []
        self._kept: KeptExamples | None = None

    def pytest_sessionstart(self, session: pytest.Session) -> None:
        """Keep the examples in pytest's cache, unless that is switched off or cannot be written."""
        cache = getattr(session.config, "cache", None)
        if cache:
            with suppress(OSError):
                self._kept = KeptExamples(self.lab, cache.mkdir("modemlab"))

    def prepare(self, outcome: Outcome) -> None:
        """Take the check's examples from an earlier run, if there was one."""
        if self._kept:
            self._kept.provide(outcome)

    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        """Stop with a plain message if a check is declared wrongly."""
        try:
            super().pytest_collection_modifyitems(items)
        except GraderFault as fault:
            raise pytest.UsageError(f"{fault} {LAB_FAULT}") from None

    def pytest_collectreport(self, report: pytest.CollectReport) -> None:
        """Note a file of tests that cannot be imported. The handout's options hide tracebacks."""
        if not report.failed:
            return
        reason = report.longreprtext.strip().rpartition("\n")[2].removeprefix("E ").strip()
        self.load_errors.append(f"{report.nodeid} could not be loaded: {reason}")
        if report.nodeid == PUBLIC_CHECKS:
            self.load_errors.append(
                "If a package is missing, run `pip install -r requirements.txt`. If you changed a "
                "provided file, put it back. Otherwise this is a fault of the lab, not of your "
                "code: please tell the course staff."
            )

    def pytest_collection_finish(self, session: pytest.Session) -> None:
        """Note whether `-k` has left no check to run."""
        self.is_none_chosen = not session.items and not session.testsfailed

    def pytest_terminal_summary(self, terminalreporter: pytest.TerminalReporter) -> None:
        """Print the score of each task with what is wrong, and then the total."""
        result, keyword = self.result(), terminalreporter.config.option.keyword
        _write_lines(terminalreporter, self.load_errors)
        if not result.tasks:
            if self.is_none_chosen and keyword:
                _write_lines(terminalreporter, [self._none_chosen(keyword)])
            return
        lines = [f"{self.lab.title}: public checks", "", *score_table(result.tasks), ""]
        lines += [f"Note: {note}" for note in result.notes]
        if self.broken:
            names = ", ".join(self.broken)
            lines.append(f"Through a fault of the lab, the score is incomplete for: {names}.")
        lines.append(f"Public checks: {total_points(result)}. {NOT_THE_GRADE}")
        _write_lines(terminalreporter, lines)

    def _none_chosen(self, keyword: str) -> str:
        tasks = self.lab.tasks
        if keyword not in tasks:
            return f"No check matches {keyword!r}. The tasks are: {', '.join(tasks)}."
        advice = " To try it, run `python simulation.py`." if keyword == LINK else ""
        return f"{keyword} has no public checks. It is graded when you hand in.{advice}"


class CiResults:
    """A pytest plugin that leaves the files that a CI system shows, and marks what fails."""

    def __init__(self, run: LocalRun, folder: Path) -> None:
        self.run = run
        self.folder = folder

    def pytest_terminal_summary(self, terminalreporter: pytest.TerminalReporter) -> None:
        """Write the JUnit results, the summary and the annotations."""
        lab, result = self.run.lab, self.run.result()
        tasks = result.tasks
        remark = NOT_THE_GRADE if tasks else "No check could run. The log of the job says why."
        checkout = os.environ.get("GITHUB_WORKSPACE") or os.environ.get("CI_PROJECT_DIR")
        marks = annotate(tasks, read_code(lab), Path(checkout or lab.folder))
        self.folder.mkdir(parents=True, exist_ok=True)
        (self.folder / "junit.xml").write_bytes(junit_xml(result))
        (self.folder / "summary.md").write_bytes(markdown_summary(result, [remark]).encode())
        (self.folder / "code-quality.json").write_bytes(code_quality(marks))
        if os.environ.get("GITHUB_ACTIONS"):
            _write_lines(terminalreporter, map(workflow_command, marks))


def _write_lines(terminal: pytest.TerminalReporter, lines: Iterable[str]) -> None:
    encoding = sys.stdout.encoding or "utf-8"
    for line in lines:
        if not encoding.lower().startswith("utf"):
            line = line.translate(ASCII).encode(encoding, "replace").decode(encoding)
        terminal.write_line(line)
