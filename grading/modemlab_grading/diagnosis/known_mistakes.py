"""Matching a student's failures with the lab's known mistakes, by behaviour."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from modemlab.calls import Call, Reply
from modemlab.checking.trials import Outcome, Trial
from modemlab_grading.authoring import Mistake
from modemlab_grading.course.answer_key import Key
from modemlab_grading.diagnosis.model_comparison import Comparison
from modemlab_grading.sandbox.candidates import Candidate

CALLS_PER_CHECK = 6
EXACT_CALLS = 24
"""How many failed calls of each check must match before a hint is stated as fact."""
AGREEMENT = 0.8
"""The share of telling calls on which a mistake must give the student's own answer."""
LEAST_CALLS = 2


class MistakeMatcher:
    """Finds the mistake behind some of a task's failed checks."""

    def __init__(self, key: Key, model: Candidate, task: str, outcomes: Sequence[Outcome]) -> None:
        self.key = key
        self.model = model
        self.task = task
        self.outcomes = outcomes
        self.mistakes = [mistake for mistake in key.mistakes if mistake.task == task]
        self._exact: dict[str, bool] = {}
        self._replies: dict[tuple[Mistake | None, Call], Reply] = {}
        self._verdicts: dict[tuple[object, Reply, Reply], bool] = {}

    def known(self, failed: Sequence[Outcome]) -> tuple[str, str] | None:
        """The name and the hint of the known mistake."""
        best = self._behaves_like(failed) or next(filter(self._is_signalled, self.mistakes), None)
        return (best.name, best.hint) if best else None

    def fits(self, name: str, failed: Outcome) -> bool:
        """Whether a mistake that explains the task also explains this check. There may be two."""
        mistake = self.find(name)
        if mistake.when:
            return self._behaves_like([failed]) is None
        calls = self._sample(failed.failures)
        return any(self._same(mistake, call.reply, self._reply(mistake, call)) for call in calls)

    def is_exact(self, name: str) -> bool:
        """Whether the mistake gives every wrong answer that the student gives.

        Only then is its hint stated as fact. It must not fail where the student is right, either.
        One that is known only by a sign in the results, its `when`, is never exact.
        """
        if name not in self._exact:
            mistake = self.find(name)
            with np.errstate(all="ignore"):
                self._exact[name] = not mistake.when and self._matches_all_calls(mistake, True)
        return self._exact[name]

    def is_all_that_is_wrong(self, name: str) -> bool:
        """Whether the mistake is exact, and also crashes wherever the student's code does."""
        with np.errstate(all="ignore"):
            return self.is_exact(name) and self._matches_all_calls(self.find(name), False)

    def find(self, name: str) -> Mistake:
        """Return the task's known mistake of this name."""
        return next(mistake for mistake in self.mistakes if mistake.name == name)

    def _matches_all_calls(self, mistake: Mistake, forgives_crashes: bool) -> bool:
        for outcome in self.outcomes:
            trials = outcome.evidence if outcome.check.weight else []
            for call in self._sample([trial for trial in trials if trial.error], EXACT_CALLS):
                mistaken = self._reply(mistake, call)
                if self._same(mistake, call.reply, mistaken):
                    continue
                # At an edge, one way to write a mistake crashes where another gives a value.
                if not (call.reply.problem and forgives_crashes):
                    return False
            for call in self._sample([trial for trial in trials if not trial.error]):
                mistaken, model = self._reply(mistake, call), self._reply(None, call)
                if self._same(mistake, call.reply, model) and not self._same(
                    mistake, model, mistaken
                ):
                    return False
        return True

    def _behaves_like(self, failed: Sequence[Outcome]) -> Mistake | None:
        wrong, right = self._wrong_and_right(failed)
        with np.errstate(all="ignore"):
            shares = {m: self._agreement(m, wrong, right) for m in self.mistakes if not m.when}
        best = max(shares, key=shares.__getitem__, default=None)
        return best if best and shares[best] >= AGREEMENT else None

    def compare(self, failed: Sequence[Outcome]) -> str:
        """A general cause, for when no known mistake fits."""
        names = self.key.lab.spec.parameters.get(self.task, [])
        with self.model.open({}) as model:
            return Comparison(model, self.task, names, *self._wrong_and_right(failed)).cause()

    def _wrong_and_right(self, failed: Sequence[Outcome]) -> tuple[list[Call], list[Call]]:
        wrong, right = [], []
        for outcome in failed:
            wrong += self._sample([trial for trial in outcome.evidence if trial.error])
        for outcome in self.outcomes:
            right += self._sample([trial for trial in outcome.evidence if not trial.error])
        return wrong, right

    def _calls(self, trials: Sequence[Trial]) -> list[Call]:
        return [call for trial in trials for call in trial.calls if call.name == self.task]

    def _sample(self, trials: Sequence[Trial], most: int = CALLS_PER_CHECK) -> list[Call]:
        """A few calls, favouring those on which a trial ended, since a failure ends it."""
        if len(trials) >= CALLS_PER_CHECK:
            calls = [call for trial in trials for call in self._calls([trial])[-1:]]
        else:
            calls = self._calls(trials)
        return calls[:: -max(1, len(calls) // most)][:most]

    def _is_signalled(self, mistake: Mistake) -> bool:
        calls = self._calls([trial for outcome in self.outcomes for trial in outcome.trials])
        answered = [call for call in calls if not call.reply.problem]
        with suppress(Exception):  # The values are the student's, and may be anything.
            return bool(mistake.when and answered and mistake.when(answered))
        return False

    def _agreement(self, mistake: Mistake, wrong: list[Call], right: list[Call]) -> float:
        """Calls on which the student, the mistake and the model all agree tell nothing."""
        agreed, differed = [], 0
        for call in wrong + right:
            model, mistaken = self._reply(None, call), self._reply(mistake, call)
            like_model = self._same(mistake, call.reply, model)
            if self._same(mistake, call.reply, mistaken):
                agreed += [call] if not like_model and call in wrong else []
            elif like_model or call in wrong:
                differed += 1
        only_crashes = all(call.reply.problem for call in agreed)
        if only_crashes and not all(self._same_error(mistake, call) for call in agreed):
            return 0.0  # Many mistakes crash on the same inputs.
        if len(agreed) < min(LEAST_CALLS, len(wrong)) or (only_crashes and (differed or not right)):
            return 0.0
        return len(agreed) / (len(agreed) + differed) if agreed else 0.0

    def _same_error(self, mistake: Mistake, call: Call) -> bool:
        theirs, ours = call.reply.problem, self._reply(mistake, call).problem
        return bool(theirs and ours and theirs.message == ours.message)

    def _reply(self, mistake: Mistake | None, call: Call) -> Reply:
        if (mistake, call) not in self._replies:
            runner = self.key.model
            if mistake:
                runner = replace(runner, functions={self.task: mistake.function})
            self._replies[mistake, call] = runner.run(self.task, [call.args])[0]
        return self._replies[mistake, call]

    def _same(self, mistake: Mistake, a: Reply, b: Reply) -> bool:
        """Each failed check asks about the same calls again, so the answers are kept."""
        key = (mistake.same, a, b)
        if key not in self._verdicts:
            self._verdicts[key] = _same(mistake, a, b)
        return self._verdicts[key]


def _same(mistake: Mistake, a: Reply, b: Reply) -> bool:
    if a.problem and b.problem:  # Which exception a mistake raises depends on how it is written.
        return a.problem.kind == b.problem.kind
    with suppress(Exception):  # The values are the student's, and may be anything.
        return not a.problem and not b.problem and bool(mistake.same(a.value, b.value))
    return False
