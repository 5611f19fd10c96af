"""Provided: drawing a Tanner graph."""

import numpy as np
from matplotlib.axes import Axes

from modemlab.plots import COLOURS

FAILED = COLOURS[1]


def draw_tanner(
    ax: Axes, edges: np.ndarray, word: np.ndarray, syndrome: np.ndarray, title: str
) -> None:
    """Checks are squares, filled where they fail. Bits are circles that show their values."""
    checks = (np.arange(len(syndrome)) + 0.5) / len(syndrome)
    bits = (np.arange(len(word)) + 0.5) / len(word)
    for check, bit in edges:
        colour, width = (FAILED, 1.6) if syndrome[check] else ("#909090", 0.8)
        ax.plot([checks[check], bits[bit]], [1, 0], color=colour, linewidth=width, zorder=1)
    fills = np.where(syndrome, FAILED, "white")
    ax.scatter(checks, np.ones(len(checks)), s=150, c=fills, marker="s", ec="k")
    ax.scatter(bits, np.zeros(len(bits)), s=190, c="white", ec="k")
    for x, value in zip(bits, word, strict=True):
        ax.text(x, 0, str(int(value)), ha="center", va="center_baseline", fontsize=9)
    ax.set(xlim=(0, 1), ylim=(-0.2, 1.2))
    ax.set_title(title, fontsize=10)
    ax.axis("off")
