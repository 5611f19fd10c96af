"""Provided: drawing a trellis of four states, and paths through it."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes


def draw_trellis(ax: Axes, received: np.ndarray) -> None:
    """The states at each time, with the received pair of bits above each step."""
    pairs = np.reshape(received, (-1, 2))
    times, states = np.meshgrid(range(len(pairs) + 1), range(4))
    ax.plot(times.ravel(), states.ravel(), ".", color="black", markersize=4, zorder=4)
    for n, (first, second) in enumerate(pairs):
        ax.text(n + 0.5, -0.45, f"{first}{second}", ha="center", family="monospace")
    ax.set_yticks(range(4), ["00", "01", "10", "11"])
    ax.set_xticks(range(len(pairs) + 1))
    ax.set(ylim=(4.1, -0.8), xlabel="Time", ylabel="State: newest input first")
    ax.grid(False)


def draw_path(ax: Axes, inputs: np.ndarray, **style: Any) -> None:
    """The path from state 00 that these inputs take."""
    history = np.concatenate([[0, 0], np.ravel(inputs)])
    ax.plot(2 * history[1:] + history[:-1], **style)
