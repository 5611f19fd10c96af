"""The report's figures, besides the BER."""

import numpy as np
from drawing import draw_path, draw_trellis
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.random import Generator

from modemlab import expect
from modemlab.calls import Student
from modemlab.plots import REFERENCE, STUDENT, panels
from modemlab_grading.authoring import plot
from modemlab_reference import Array
from modemlab_reference.convolutional import branch_costs, encode, survivors


def draw_survivors(ax: Axes, r: Array) -> None:
    """The branch that wins into each state, and that survivor's Hamming distance."""
    draw_trellis(ax, r)
    costs = branch_costs(1 - 2 * r)
    for n in range(len(costs)):
        winners, metrics = survivors(costs[: n + 1])
        distances = metrics.ravel() + r[: 2 * n + 2].sum()
        for state in np.flatnonzero(np.isfinite(distances)).tolist():
            before = (2 * state + winners[n, state, 0]) % 4
            label = None if n or state else "survivors"
            ax.plot([n, n + 1], [before, state], color="#606060", linewidth=0.7, label=label)
            ax.text(n + 1, state + 0.34, f"{distances[state]:.0f}", ha="center", fontsize=8)


@plot("The trellis with its survivors")
def trellis(student: Student, reference: Student, rng: Generator) -> Figure:
    """A word with two errors, whose received bits are on top.

    Thin lines are the branches that survive into each state, and each number is that survivor's
    Hamming distance. Only one path reaches the least distance at the end, so yours should lie on
    the reference's.
    """
    r = encode([0, 1, 1, 0, 1, 0, 0, 1, 1, 1])
    r[[3, 10]] ^= 1
    decided = expect(student.viterbi(r)).as_bits(len(r) // 2)
    figure, (ax,) = panels(height=3.2)
    draw_survivors(ax, r)
    draw_path(ax, reference.viterbi(r), **{**REFERENCE, "linewidth": 6})
    draw_path(ax, decided, **STUDENT)
    ax.legend(loc="lower center", ncols=3, fontsize=9)
    return figure
