"""Finding the small edits after which a task passes every check.

The budget counts edits and steps of work, never seconds, so every machine finds the same edits.
"""

import ast
import marshal
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from modemlab import wire
from modemlab.calls import Reply, Row, Runner, Student
from modemlab.checking.trials import Outcome
from modemlab.code.steps import Step, compile_statement
from modemlab.results import CodePlace
from modemlab.support.text import clean, shorten
from modemlab.values import size
from modemlab_grading.diagnosis.edited_code import EditedCode
from modemlab_grading.diagnosis.hurdle import Hurdle
from modemlab_grading.edits.listing import list_edits
from modemlab_grading.edits.quoting import quote_code
from modemlab_grading.edits.survey import Survey
from modemlab_grading.edits.syntax_tree import Edit
from modemlab_grading.edits.workbench import COUNT_LINES, REPLACE, SURVEY, step_key

TASK_EDITS = 5_000
SUBMISSION_EDITS = 10_000
TASK_STEPS = 60_000_000
SUBMISSION_STEPS = 120_000_000
"""A step is about one line of the student's Python, or one number that is passed to it."""
STEPS_PER_VALUE = 4
MAX_STOPS = 3
"""How many edits may run into a limit of the sandbox before the search of a task ends."""
LONGER, SPARE_LINES = 3, 5_000
"""An edit counts as endless if it runs this many times the lines, and this many more."""
LINES_PER_VALUE = 50
"""The same for code that ends early as it stands, by the numbers that are passed to it."""
MAX_LINES = 1_000_000
SURVEYED_CALLS = 4


@dataclass
class Budget:
    """How many more edits may be tried, and how many more steps of work may be done."""

    edits: int = SUBMISSION_EDITS
    steps: int = SUBMISSION_STEPS

    @property
    def is_spent(self) -> bool:
        """Whether either has run out."""
        return self.edits <= 0 or self.steps <= 0


@dataclass(frozen=True)
class FoundEdit:
    """An edit after which one task passes its checks, in the worker of the search."""

    step: Step
    edit: Edit
    replaced: Mapping[str, bytes]
    """The code for a fresh worker: this edit, and those that were kept before it."""
    kind: str
    """What the student is told of the slip, as a sentence."""
    place: CodePlace
    quote: str
    """The student's own code at that place."""


class EditSearch:
    """The search in one task. `outcomes` are its checks as they failed, and `worker` is fresh."""

    def __init__(
        self, code: EditedCode, worker: Runner, outcomes: Sequence[Outcome], budget: Budget
    ) -> None:
        self.code = code
        self.worker = _OneWorker(worker)
        self.outcomes = [outcome for outcome in outcomes if outcome.check.weight]
        self.task = outcomes[0].check.task
        self.budgets = [budget, Budget(TASK_EDITS, TASK_STEPS)]
        self.hurdles = _hurdles(self.outcomes, code.student.records)
        """The examples that an edit must pass, in the order in which they are tried."""
        self.calls = _calls_to_survey(self.hurdles, self.task)
        self._lines_of_probe = 0
        self._steps_per_value = float(STEPS_PER_VALUE)

    def edits(self, groups: Sequence[Sequence[Step]]) -> Iterator[FoundEdit]:
        """Yield the edits that pass. The statements of an earlier group are tried first."""
        if not self.calls:
            return
        steps = [step for group in groups for step in group]
        survey = self._survey(steps)
        self._measure_the_work()
        if self._passes(self.code.replaced, may_loop=False):
            return  # It failed by chance, so any edit would seem to mend it.
        may_loop = any(isinstance(n, ast.While) for step in steps for n in ast.walk(step.node))
        tried = set()
        for step, edit in list_edits(groups, survey):
            if self.worker.stops >= MAX_STOPS or any(budget.is_spent for budget in self.budgets):
                return
            try:
                replaced = self.code.with_edit(step, edit)
            except (SyntaxError, ValueError, TypeError):  # The rule does not fit this place.
                continue
            fingerprint = hash(tuple(replaced.values()))
            if fingerprint in tried:
                continue
            tried.add(fingerprint)
            self._spend(edits=1)
            if self._passes(replaced, may_loop):
                yield self._found(step, edit, replaced)

    def _survey(self, steps: Sequence[Step]) -> Survey:
        """Watch what kind of value each expression takes."""
        survey, observed = Survey(), dict(self.code.replaced)
        for step in steps:
            source = self.code.sources[step]
            compiled = compile_statement(survey.observed(step.node), source)
            observed[step_key(step, source)] = marshal.dumps(compiled)
        traits = self._command(SURVEY, observed, [(self.task, row) for row in self.calls])
        if isinstance(traits, dict):
            survey.learn({n: map(str, found) for n, found in traits.items() if type(found) is list})
        return survey

    def _measure_the_work(self) -> None:
        """Count the lines of the smallest failing call, to reckon the steps of all the others."""
        self._command(REPLACE, self.code.replaced)
        lines = self._command(COUNT_LINES, self.task, self.calls[0], MAX_LINES)
        self._lines_of_probe = min(max(lines, 0), MAX_LINES) if type(lines) is int else MAX_LINES
        self._steps_per_value += self._lines_of_probe / max(self.hurdles[0].size, 1)

    def _passes(self, replaced: Mapping[str, bytes], may_loop: bool) -> bool:
        if self._command(REPLACE, replaced) is not True or (may_loop and self._is_endless()):
            return False
        for place, hurdle in enumerate(self.hurdles):
            self._spend(steps=round(hurdle.size * self._steps_per_value))
            if not hurdle.is_passed(self.worker):
                # What stopped this edit is likely to stop the next. The smallest stays in front.
                self.hurdles.insert(min(place, 1), self.hurdles.pop(place))
                return False
        # A check that failed may have been ended before its last examples.
        student = Student(self.worker)
        for outcome in [o.with_student(student) for o in self.outcomes if o.failures]:
            outcome.run(max_failures=1)
            if outcome.smallest:
                return False
        return True

    def _is_endless(self) -> bool:
        """Many an edit keeps a `while` from ending. Counting lines shows that at once."""
        limit = LONGER * self._lines_of_probe + SPARE_LINES
        values = size(self.calls[0])
        if self._lines_of_probe < values / 2:
            limit += LINES_PER_VALUE * values
        lines = self._command(COUNT_LINES, self.task, self.calls[0], limit)
        lines = lines if type(lines) is int and 0 <= lines <= limit else limit + 1
        self._spend(steps=4 * lines)  # Counting slows the code down.
        return lines > limit

    def _command(self, name: str, *arguments: object) -> object:
        return self.worker.run(name, [arguments])[0].value

    def _spend(self, edits: int = 0, steps: int = 0) -> None:
        for budget in self.budgets:
            budget.edits -= edits
            budget.steps -= steps

    def _found(self, step: Step, edit: Edit, replaced: Mapping[str, bytes]) -> FoundEdit:
        cause = edit.cause.format(shorten(edit.name, 40))
        kind = f"It seems that {cause}."
        if edit.is_long_shot:
            kind = f"Perhaps {cause}, or something near it is not as you meant."
        quote = shorten(quote_code(edit.suspect, self.code.sources[step]), 160)
        place = self.code.place(step, edit.suspect.node.lineno)
        return FoundEdit(step, edit, replaced, clean(kind), place, clean(quote))


def _hurdles(outcomes: Sequence[Outcome], records: wire.Records) -> list[Hurdle]:
    """Each example with its check: first those that failed, and the small before the large."""
    hurdles = []
    for outcome in outcomes:
        trials = dict.fromkeys([outcome.smallest, *outcome.trials])
        hurdles += [Hurdle(outcome, trial, records) for trial in trials if trial]
    return sorted(hurdles, key=lambda hurdle: (not hurdle.trial.error, hurdle.size))


def _calls_to_survey(hurdles: Sequence[Hurdle], task: str) -> list[Row]:
    """A few of the smaller calls that failed, and one that passed."""
    failed, passed = [], []
    for trial in (hurdle.trial for hurdle in hurdles):
        rows = [call.args for call in trial.calls if call.name == task][-2:]
        if trial.error:
            failed += rows
        else:
            passed += rows
    stride = max(1, len(failed) // (2 * SURVEYED_CALLS))
    return failed[::stride][:SURVEYED_CALLS] + passed[:1]


@dataclass
class _OneWorker:
    """Only one worker holds the edit, so it also serves the checks that ask for two."""

    runner: Runner
    stops: int = 0

    def apart(self) -> "_OneWorker":
        return self

    def run(self, name: str, rows: Sequence[Row]) -> list[Reply]:
        replies = self.runner.run(name, rows)
        problem = replies[-1].problem if replies else None
        if problem and problem.kind == "stopped" and not problem.where:
            # With a place it is a MemoryError, which comes at once and wastes no time.
            self.stops += 1
        return replies
