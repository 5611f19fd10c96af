"""The pytest plugin that runs checks. The student's `pytest` and the grader both build on it."""

import inspect
from collections.abc import Generator

import numpy as np
import pytest

from modemlab.calls import Student
from modemlab.checking.checks import Check, describe
from modemlab.checking.examples import check_settings, derive_seed
from modemlab.checking.packet_checks import Packets
from modemlab.checking.trials import MAX_FAILURES, Outcome
from modemlab.errors import GraderFault
from modemlab.lab import Lab

CHECK = pytest.StashKey[Check]()


class CheckPlugin:
    """Runs each check against `self.student`, and keeps the outcomes by task."""

    student: Student
    max_failures = MAX_FAILURES
    packet_secret = ""
    _last_packets: Packets | None = None

    def __init__(self, lab: Lab, seed: int) -> None:
        self.lab = lab
        self.seed = seed
        self.outcomes: dict[str, list[Outcome]] = {}

    @pytest.fixture(name="student")
    def _student(self) -> Student:
        return self.student

    @pytest.fixture(name="rng")
    def _rng(self) -> np.random.Generator:
        """Seeded noise. Each example gets it afresh, so that a failure can be repeated."""
        return np.random.default_rng(self.seed)

    @pytest.fixture(name="packets")
    def _packets(self, request: pytest.FixtureRequest) -> Packets:
        """The student's packet link. The checks of one runner share one measurement."""
        runner = self.student.runner
        if not self._last_packets or self._last_packets.runner is not runner:
            link = getattr(request.module, "PACKET_LINK", None)
            self._last_packets = Packets(self.lab, link, runner, f"{self.packet_secret}{self.seed}")
        return self._last_packets

    @pytest.hookimpl(wrapper=True)
    def pytest_collection(self) -> Generator[None, object, object]:
        """Give the checks our Hypothesis settings while they are imported."""
        with check_settings():
            return (yield)

    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        """Describe each check. Raises GraderFault if one belongs to no task."""
        for item in items:
            if isinstance(item, pytest.Function) and self.is_check(item):
                parameters = item.callspec.params if hasattr(item, "callspec") else {}
                check = item.stash[CHECK] = describe(item.obj, parameters)
                if check.task not in self.lab.tasks:
                    raise GraderFault(
                        f"{item.name}: {check.task!r} is not a task in lab.toml. Start the "
                        "docstring with the task's name, or use @points(..., task=...)."
                    )

    def is_check(self, item: pytest.Function) -> bool:
        """Whether a collected test is one of the lab's checks."""
        return True

    def prepare(self, outcome: Outcome) -> None:
        """Called before a check runs. A subclass may provide its examples here."""

    def run_check(self, item: pytest.Function) -> Outcome:
        """Run one check on `self.student`, and keep its outcome."""
        check = item.stash[CHECK]
        wanted = inspect.signature(item.obj).parameters
        fixtures = {name: item.funcargs[name] for name in wanted if name in item.funcargs}
        seed = derive_seed(self.seed, item.name)
        hidden = item.path.parent != self.lab.folder
        outcome = Outcome(check, item.obj, fixtures, self.student, seed, hidden)
        self.prepare(outcome)
        outcome.run(self.max_failures)
        self.outcomes.setdefault(check.task, []).append(outcome)
        return outcome
