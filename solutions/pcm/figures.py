"""The handout's figures. `modemlab build pcm` draws them."""

import numpy as np
from matplotlib.figure import Figure

from modemlab.plots import COLOURS, panels
from modemlab_grading.diagrams import block_diagram
from modemlab_reference.companding import a_compress, mu_compress, quantise


def chain() -> Figure:
    return block_diagram(
        ["speech x", "*ulaw or\nAlaw", "*quan_uni", "*inv_ulaw,\ninv_Alaw", "*sqnr_db"]
    )


def staircase() -> Figure:
    figure, (ax,) = panels(height=3.4)
    x = np.linspace(-6, 6, 2000)
    ax.plot(x, x, ":", color="grey")
    ax.plot(x, quantise(x, 1, 8), color=COLOURS[0])
    ax.set(xlabel="Input / q", ylabel="Output / q", ylim=(-4.3, 4.3), xlim=(-6, 6))
    ax.set(xticks=range(-6, 7), yticks=np.arange(-3.5, 4))
    return figure


def laws() -> Figure:
    figure, axes = panels(1, 2, height=3)
    for ax, x in zip(axes, (np.linspace(-1, 1, 2001), np.linspace(0, 0.04, 200)), strict=True):
        ax.plot(x, mu_compress(1, 1, x, 255), color=COLOURS[1], label="μ = 255")
        ax.plot(x, a_compress(1, 1, x, 87.6), "--", color=COLOURS[2], label="A = 87.6")
        ax.set_xlabel("x / xmax")
    axes[0].set_ylabel("y / ymax")
    axes[1].axvline(1 / 87.6, color="grey", linestyle=":", label="1/A")
    axes[1].legend(loc="lower right")
    return figure


FIGURES = [chain, staircase, laws]
