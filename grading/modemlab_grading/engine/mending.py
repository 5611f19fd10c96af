"""Finding the slips in a submission, and proving each one.

A slip is proved when one small edit, or undoing one known mistake, makes a failing task pass every
check in a fresh worker and on a second seed, and makes no task worse.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from modemlab.calls import Student
from modemlab.code.steps import Step
from modemlab.results import CodePlace, SharedFailure
from modemlab_grading.diagnosis.edit_search import Budget, EditSearch, FoundEdit
from modemlab_grading.diagnosis.edited_code import EditedCode
from modemlab_grading.engine.task_grader import TaskGrader
from modemlab_grading.sandbox.runner import Confined

MAX_SLIPS = 3
MAX_EDITS_VERIFIED = 4
"""For each task. Later edits are only tried in the hope that they mend more tasks."""
SEARCH_SECONDS = 240
"""A last resort for one task, far beyond what the budget takes. Reaching it tells a person."""


@dataclass(frozen=True)
class Mend:
    """One proved slip: the work before and after it, and the tasks that it made right."""

    before: TaskGrader
    after: TaskGrader
    mended: list[str]
    kind: str
    place: CodePlace
    edit: FoundEdit | None = None
    mistake: str = ""
    """The name of the known mistake that was undone, if no edit was made."""
    hollow: Sequence[str] = ()
    """Those of `mended` that are a constant or an echo, with no algorithm to slip in."""


class Mender:
    """Mends one slip after another. `work` is always the work with all that is mended so far."""

    def __init__(self, work: TaskGrader, code: EditedCode) -> None:
        self.work = work
        self.code = code
        self.lab = work.key.lab.spec
        self.budget = Budget()
        self.was_cut_short = False
        """Whether a search ran out of CPU time, so that a faster machine might find more."""
        self._searched: set[str] = set()

    def mend(self) -> list[Mend]:
        """Return the slips that can be proved, in the order in which they were mended."""
        mends: list[Mend] = []
        while len(mends) < MAX_SLIPS:
            mend = self._next_mend()
            if not mend:
                break
            mends.append(replace(mend, hollow=list(filter(self._is_hollow, mend.mended))))
            self._searched -= {n for n in self._searched if self._has_changed(n, mend)}
            if mend.edit:
                self.code.keep(mend.edit.step, mend.edit.edit)
            self.work = mend.after
        return mends

    def shared_failures(self) -> list[SharedFailure]:
        """Return each function through which several tasks still fail.

        Of those that the same tasks use, one that no passing task uses is preferred.
        """
        suspects = {name: self._suspects(name) for name in self._failing()}
        passing = [name for name in self.work.outcomes if not self.work.lost_points(name)]
        cleared = {step for name in passing for step in self.code.own_steps(name)}
        found: dict[tuple[str, ...], Step] = {}
        for step in self.code.steps:
            tasks = tuple(name for name, steps in suspects.items() if step in steps)
            if step.defines and len(tasks) > 1 and (step not in cleared or tasks not in found):
                found[tasks] = step
        return [
            SharedFailure(place=self.code.place(step), tasks=list(tasks))
            for tasks, step in found.items()
            if not any(set(tasks) < set(other) for other in found)
        ]

    def _next_mend(self) -> Mend | None:
        for name in self._failing():
            if name in self._searched:
                continue
            self._searched.add(name)
            best = self._undo_known_mistake(name)
            hoped_for = len(self._failing_with(name))
            if not best or len(best.mended) < hoped_for:
                for mend in self._edits(name, only_shared=best is not None):
                    if not best or len(mend.mended) > len(best.mended):
                        best = mend
                    if len(best.mended) >= hoped_for or not self._may_mend_more(mend):
                        break
            if best:
                return best
        return None

    def _failing(self) -> list[str]:
        """The failing tasks that a slip could be behind, in the lab's order."""
        return [n for n in self.work.outcomes if self.work.lost_points(n) and self._may_slip(n)]

    def _may_slip(self, name: str) -> bool:
        """Not a question whose whole content is its answer, and not code that never ran.

        Nor code that may fail only here, as with a missing package. A person decides on that.
        """
        if self.lab.tasks[name].group or not self.lab.parameters.get(name):
            return False
        problems = [trial.problem for o in self.work.outcomes[name] for trial in o.failures]
        return all(found.kind == "raised" and not found.doubt for found in problems if found)

    def _is_hollow(self, name: str) -> bool:
        """Work that only lacks its `return` is not, nor a real search that always ends alike."""
        calls = [c for o in self.work.outcomes[name] for trial in o.trials for c in trial.calls]
        answers = any(call.name == name and call.value is not None for call in calls)
        does_nothing = bool(self.work.tasks[name].summary) and answers
        return does_nothing and not self.code.holds_an_algorithm(name)

    def _suspects(self, name: str) -> set[Step]:
        """The statements that the task ran when it was judged."""
        is_leaning = name in self.work.leaned
        return set(self.code.own_steps(name)) if is_leaning else self.code.reach([name])

    def _failing_with(self, name: str) -> list[str]:
        """The failing tasks that share a function or a table with this one, itself included."""
        own = set(self.code.own_steps(name))
        return [other for other in self._failing() if other == name or own & self._suspects(other)]

    def _may_mend_more(self, mend: Mend) -> bool:
        """Shared statements are searched first, so after a task's own there is no better edit."""
        return mend.edit is not None and self._sharing()[mend.edit.step] > 1

    def _sharing(self) -> Counter[Step]:
        """For each statement, how many failing tasks ran it."""
        return Counter(step for name in self._failing() for step in self._suspects(name))

    def _undo_known_mistake(self, name: str) -> Mend | None:
        """Let the model answer for a function that does exactly what a known mistake does."""
        task, definition = self.work.tasks[name], self.code.definition(name)
        failures = [check.failure for check in task.checks if check.failure and check.max_score]
        is_certain = all(failure.mistake and failure.is_certain for failure in failures)
        if task.summary or not definition or not is_certain or len(task.mistakes) != 1:
            return None
        mistake = self.work.matcher(name).find(failures[0].mistake)
        if not mistake.is_slip or not self._holds_on_second_seed(name, mistake.name):
            return None
        after = self.work.variant(self.work.student, {name: self.work.outcomes[name]})
        mended = self._verify(after, definition)
        if name not in mended:
            return None
        place = self.code.place(definition)
        return Mend(self.work, after, mended, mistake.hint, place, mistake=mistake.name)

    def _holds_on_second_seed(self, name: str, mistake: str) -> bool:
        with self.work.open(name) as runner:
            for outcome in self.work.outcomes[name]:
                if not outcome.fresh:
                    again = outcome.with_second_seed(Student(runner))
                    again.run()
                    outcome.fresh = again.trials
        return self.work.matcher(name).is_all_that_is_wrong(mistake)

    def _edits(self, name: str, only_shared: bool) -> Iterator[Mend]:
        """Yield the verified edits of a task. What more failing tasks use is edited first."""
        steps = self.code.own_steps(name)
        sharing = self._sharing()
        counts = {sharing[step] for step in steps}
        levels = sorted((n for n in counts if n > 1 or not only_shared), reverse=True)
        groups = [[step for step in steps if sharing[step] == level] for level in levels]
        leaning_task = name if name in self.work.leaned else ""
        with (
            self.work.stand_ins(leaning_task) as stand_ins,
            self._for_search().open(stand_ins) as worker,
        ):
            search = EditSearch(self.code, worker, self.work.outcomes[name], self.budget)
            for _, found in zip(range(MAX_EDITS_VERIFIED), search.edits(groups), strict=False):
                after = self.work.variant(self._fresh(replaced=found.replaced))
                mended = self._verify(after, found.step)
                if name in mended:
                    yield Mend(self.work, after, mended, found.kind, found.place, found)
            self.was_cut_short |= worker.usage.cpu >= SEARCH_SECONDS

    def _verify(self, after: TaskGrader, changed: Step) -> list[str]:
        """Grade again what the change can reach. Returns the tasks that it made right."""
        mended: list[str] = []
        for name, outcomes in self.work.outcomes.items():
            called = {call.name for o in outcomes for trial in o.trials for call in trial.calls}
            leans_on_mended = not set(self.lab.tasks[name].leans_on).isdisjoint(mended)
            if changed not in self.code.reach({name, *called}) and not leans_on_mended:
                continue
            old, new = self.work.tasks[name], after.grade(name)
            if new.score < old.score or (old.is_full and not new.is_full):
                return []
            if new.is_full and not old.is_full:
                if not self._passes_second_seed(after, name):
                    return []
                mended.append(name)
        return mended

    def _passes_second_seed(self, after: TaskGrader, name: str) -> bool:
        with after.open(name) as runner:
            for outcome in after.outcomes[name]:
                again = outcome.with_second_seed(Student(runner))
                again.run(max_failures=1)
                if again.costs_points:
                    return False
        return True

    def _has_changed(self, name: str, mend: Mend) -> bool:
        return mend.after.outcomes[name] is not mend.before.outcomes[name]

    def _for_search(self) -> Confined:
        student = self.code.student
        limits = {"task_seconds": SEARCH_SECONDS, "reply_mb": 16 * student.limits.reply_mb}
        # No stop makes a call hopeless, since the next edit may end where this one did not.
        return self._fresh(
            limits=student.limits.model_copy(update=limits), answered=set(self.code.tasks)
        )

    def _fresh(self, **changes: Any) -> Confined:
        """The student's code, with none of what is remembered of its earlier workers."""
        student = self.code.student
        memory: dict[str, Any] = {
            "notes": [],
            "stops": Counter(),
            "hopeless": {},
            "answered": set(),
        }
        return replace(student, **{**memory, "skipped": list(student.skipped), **changes})
