"""The page that shows the closest pairs side by side."""

import os
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

import numpy as np

from modemlab.reports.html import templates
from modemlab.support.text import count
from modemlab_grading.similarity.folders import Cohort, Entrant
from modemlab_grading.similarity.listing import Passage, matching_lines, passages
from modemlab_grading.similarity.profile import steps_by_function
from modemlab_grading.similarity.scores import SMALL_CLASS, Comparison, Pair

UNUSUAL = 0.7
"""Below this score, the page says that independent work often looks so."""
_NEARLY_THE_SAME = 0.8
_BARS = 20


@dataclass(frozen=True)
class FunctionView:
    """One function of a pair."""

    name: str
    likeness: float
    others: int
    """How many other submissions have it nearly as one of the two has."""
    sides: list[list[Passage]]


@dataclass(frozen=True)
class PairView:
    """All that the page says of a pair."""

    entrants: list[Entrant]
    score: float
    next_score: float
    """The highest score of either with anyone else."""
    functions: list[FunctionView]
    mistakes: list[tuple[str, int]]
    """Each mistake of both, in words, and how many others made it."""
    is_same: bool = False
    """Whether these two, and no others, have the same code in every function."""


def render_page(
    cohort: Cohort,
    comparison: Comparison,
    pairs: Sequence[Pair],
    docstrings: Collection[str],
    out: Path,
) -> str:
    """Return the page for these pairs, whose links lead from the folder `out`."""

    def link(path: Path) -> str:
        try:
            return "./" + quote(Path(os.path.relpath(path, out)).as_posix())
        except ValueError:  # On another drive.
            return path.resolve().as_uri()

    present = [n for n, entrant in enumerate(cohort.entrants) if not entrant.profile.is_earlier]
    closest = [comparison.scores[place].max() for place in present]
    page = templates("modemlab_grading.similarity").get_template("similar.html")
    return page.render(
        cohort=cohort,
        present=len(present),
        pairs=[_pair_view(cohort, comparison, pair, docstrings) for pair in pairs],
        bars=np.histogram(closest, _BARS, (0, 1))[0].tolist(),
        unusual=UNUSUAL,
        is_small=len(cohort.entrants) < SMALL_CLASS,
        count=count,
        link=link,
    )


def _pair_view(
    cohort: Cohort, comparison: Comparison, pair: Pair, docstrings: Collection[str]
) -> PairView:
    places = [pair.first, pair.second]
    entrants = [cohort.entrants[place] for place in places]
    sources = [entrant.sources() for entrant in entrants]
    steps = [
        steps_by_function(files, list(entrant.profile.patterns))
        for files, entrant in zip(sources, entrants, strict=True)
    ]
    functions = []
    for name, rarity in comparison.rarity.items():
        sides = []
        for own, other in ((0, 1), (1, 0)):
            own_steps = steps[own].get(name, [])
            theirs = entrants[other].profile.patterns.get(name, set())
            matches = matching_lines(own_steps, theirs, rarity)
            sides.append(passages(sources[own], own_steps, matches, docstrings))
        likeness = comparison.likeness[name]
        is_near = np.delete(likeness[places].max(axis=0), places) >= _NEARLY_THE_SAME
        share = float(likeness[pair.first, pair.second])
        if any(sides):
            functions.append(FunctionView(name, share, int(is_near.sum()), sides))
    shared = entrants[0].profile.symptoms & entrants[1].profile.symptoms
    holders = comparison.symptom_rarity.holders
    mistakes = sorted((symptom.words, holders[symptom] - 2) for symptom in shared)
    next_score = np.delete(comparison.scores[places], places, axis=1).max(initial=0)
    code = entrants[0].profile.patterns
    is_same = [n for n, one in enumerate(cohort.entrants) if one.profile.patterns == code] == places
    return PairView(entrants, pair.score, float(next_score), functions, mistakes, is_same)
