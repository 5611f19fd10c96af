"""A lab's total. nbgrader adds every cell up, and knows neither bonus parts nor the best groups."""

from dataclasses import dataclass

from nbgrader.api import Assignment, SubmittedAssignment
from nbgrader.preprocessors import AssignLatePenalties

from modemlab.lab import Lab, Part, best_groups
from modemlab_grading.nb.cells import check_id
from modemlab_grading.nb.settings import Modemlab

_ANY = Part(points=0)
"""A cell that the instructor added always counts."""


@dataclass(frozen=True)
class Total:
    raw_score: float
    penalty: float
    is_graded: bool
    """False if autograding failed, so that there is no score yet."""
    notes: list[str]

    @property
    def score(self) -> float:
        return round(max(0.0, self.raw_score - self.penalty), 2)


def max_score(lab: Lab, assignment: Assignment) -> float:
    parts = _parts(lab)
    cells = [c for n in assignment.notebooks for c in (*n.grade_cells, *n.task_cells)]
    worth = [(parts.get(cell.name, _ANY), cell.max_score) for cell in cells]
    return _counted(lab, [(part, points) for part, points in worth if not part.bonus])


def settle(settings: Modemlab, lab: Lab, submission: SubmittedAssignment) -> Total:
    """The total as it stands, with the late penalty worked out anew and set in `submission`.

    nbgrader sets the penalty when it autogrades, and keeps it when a mark or the deadline changes.
    """
    parts = _parts(lab)
    penalties = AssignLatePenalties(parent=settings)
    penalties.init_plugin()
    raw = penalty = 0.0
    for notebook in submission.notebooks:
        score = _counted(lab, [(parts.get(g.name, _ANY), g.score) for g in notebook.grades])
        notebook.late_submission_penalty = None
        if seconds := submission.total_seconds_late:
            due = penalties.plugin_inst.late_submission_penalty(
                submission.student.id, score, seconds
            )
            notebook.late_submission_penalty = None if due is None else min(max(due, 0.0), score)
        raw += score
        penalty += notebook.late_submission_penalty or 0.0
    grades = {grade.name: grade for notebook in submission.notebooks for grade in notebook.grades}
    unmarked = [n for n, g in grades.items() if g.auto_score is None and g.manual_score is None]
    notes = [f"Awaiting marks: {', '.join(sorted(unmarked))}."] if unmarked else []
    for name, task in lab.tasks.items():
        if task.compulsory and (grade := grades.get(check_id(name))):
            notes += [f"The compulsory {name} is not passed."] * (grade.score < grade.max_score)
    is_graded = set(map(check_id, lab.tasks)).isdisjoint(unmarked)
    return Total(round(raw, 2), round(penalty, 2), is_graded, notes)


def _parts(lab: Lab) -> dict[str, Part]:
    return {**{check_id(name): task for name, task in lab.tasks.items()}, **lab.written}


def _counted(lab: Lab, points: list[tuple[Part, float]]) -> float:
    groups = best_groups([(part.group, value) for part, value in points], lab.best)
    return round(float(sum(value for part, value in points if part.group in groups)), 2)
