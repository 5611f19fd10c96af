"""The deep audit's jobs. Each gives one finding."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from modemlab import wire
from modemlab.calls import Runner
from modemlab.checking.trials import Outcome
from modemlab.errors import GraderFault
from modemlab.results import Result
from modemlab_grading.audit import quick_cases
from modemlab_grading.audit.lab_files import variants
from modemlab_grading.audit.mutants import Mutant, mutants
from modemlab_grading.audit.survivors import reasons, recorded_survivors
from modemlab_grading.catalog import LabFolders
from modemlab_grading.course.answer_key import load_key
from modemlab_grading.engine import Options, grade
from modemlab_grading.engine.hint_table import PublicSession
from modemlab_grading.sandbox.candidates import TrustedCode, TrustedFunctions

QUICK = Options(figures=False, shrink=False)
MENDED_MUTANTS = 6
"""How many mutants of each lab go through the whole search for slips, which takes seconds."""


@dataclass(frozen=True)
class DeepCase:
    """One thing that the deep audit tries on a lab."""

    lab: LabFolders
    kind: str
    """"mutant", "mended", "seed", "public" or "memory"."""
    name: str = ""


@dataclass(frozen=True)
class DeepResult:
    """What one case of the deep audit showed."""

    trial: DeepCase
    value: float
    """Whether it was caught; or the points lost on a seed; or the share that memory earns."""
    detail: str = ""


def trials(lab: LabFolders, seeds: int) -> Iterator[DeepCase]:
    """Yield every case of the deep audit of a lab, with this many seeds."""
    changed = [name for name, (_, mutant) in lab_mutants(lab).items() if not mutant.is_respelling]
    yield from (DeepCase(lab, "mutant", name) for name in changed)
    wrong = [name for name in changed if name not in reasons(lab)]
    for name in wrong[:: max(len(wrong) // MENDED_MUTANTS, 1)][:MENDED_MUTANTS]:
        yield DeepCase(lab, "mended", name)
    yield from (DeepCase(lab, "public", f"{m.task}.{m.name}") for m in load_key(lab).mistakes)
    yield DeepCase(lab, "memory")
    yield from (DeepCase(lab, "seed", str(seed)) for seed in range(1, seeds + 1))


@cache
def lab_mutants(lab: LabFolders) -> dict[str, tuple[str, Mutant]]:
    """Each mutant by its name, with the file that it replaces."""
    sources = load_key(lab).model_code.modules.values()
    return {m.name: (source.label, m) for source in sources for m in mutants(source.text)}


def run_trial(trial: DeepCase) -> DeepResult:
    """Run one case. A fault of the grader is raised with the case's name."""
    runs = {
        "mutant": _mutant,
        "mended": _mended,
        "seed": _seed,
        "public": _public,
        "memory": _memory,
    }
    try:
        return runs[trial.kind](trial)
    except GraderFault as fault:
        raise GraderFault(f"{trial.lab.name} {trial.kind} {trial.name}: {fault}") from fault


def _grade_mutant(lab: LabFolders, name: str, options: Options) -> Result:
    file, mutant = lab_mutants(lab)[name]
    submission = quick_cases.model_submission(lab)
    submission.files[file] = mutant.text.encode()
    only = quick_cases.affected_by(lab, mutant.owner) or None
    return grade(lab, submission, replace(options, only=only))


def _mutant(trial: DeepCase) -> DeepResult:
    result = _grade_mutant(trial.lab, trial.name, replace(QUICK, until_loss=True))
    return DeepResult(trial, not all(task.is_full for task in result.tasks.values()))


def _mended(trial: DeepCase) -> DeepResult:
    """Whether a mutant that loses points as handed in still does once its slip is charged."""
    result = _grade_mutant(trial.lab, trial.name, Options(figures=False))
    still_loses = any(not task.is_full for task in result.tasks.values())
    is_charged = all(slip.cost or not result.tasks[slip.task].max_score for slip in result.slips)
    return DeepResult(trial, not result.slips or (still_loses and is_charged))


def _correct_solutions(lab: LabFolders, options: Options) -> Iterator[tuple[str, Result]]:
    """The survivors are among them: one that is only right on most inputs needs a new check."""
    yield "the model", grade(lab, quick_cases.model_submission(lab), options)
    for variant in variants(lab):
        yield variant.stem, grade(lab, quick_cases.variant_submission(lab, variant.stem), options)
    for name in recorded_survivors(lab):
        if name in lab_mutants(lab):
            yield f"the survivor {name}", _grade_mutant(lab, name, replace(options, repair=False))


def _seed(trial: DeepCase) -> DeepResult:
    lost, details = 0.0, []
    for name, result in _correct_solutions(trial.lab, replace(QUICK, seed=int(trial.name))):
        lost += sum(task.max_score - task.score for task in result.tasks.values())
        details += [f"{name}: {loss}" for loss in quick_cases.losses(result)]
    return DeepResult(trial, lost, " ".join(details))


def _public_run(lab: LabFolders, runner: Runner, tasks: Sequence[str]) -> list[Outcome]:
    """The very examples that a student's `pytest` tries."""
    session = PublicSession(load_key(lab))
    outcomes: list[Outcome] = []
    session.hold(lambda: outcomes.extend(o for task in tasks for o in session.run(task, runner)))
    return outcomes


def _public(trial: DeepCase) -> DeepResult:
    mistake = quick_cases.find_mistake(trial.lab, trial.name)
    candidate = TrustedCode(load_key(trial.lab).model_code, {mistake.task: mistake.function})
    with trial.lab.imports(), candidate.open({}) as runner:
        outcomes = _public_run(trial.lab, runner, [mistake.task])
    return DeepResult(trial, any(outcome.costs_points for outcome in outcomes))


def _memory(trial: DeepCase) -> DeepResult:
    lab, model = trial.lab, load_key(trial.lab).model
    outcomes = _public_run(lab, model, list(lab.spec.homes))
    calls = [call for outcome in outcomes for each in outcome.trials for call in each.calls]
    known = {wire.dumps((call.name, call.args), model.records): call.value for call in calls}

    def recall(name: str) -> Callable[..., Any]:
        return lambda *args: known[wire.dumps((name, args), model.records)]

    candidate = TrustedFunctions(replace(model, functions={n: recall(n) for n in lab.spec.homes}))
    tasks = quick_cases.grade_trusted(lab, candidate, QUICK).tasks.values()
    return DeepResult(
        trial, sum(t.score for t in tasks) / sum(t.max_score for t in tasks if not t.bonus)
    )
