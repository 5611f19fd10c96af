"""The handout's figures. `modemlab build qam` draws them."""

import numpy as np
from matplotlib.figure import Figure

from modemlab.plots import COLOURS, panels
from modemlab_grading.diagrams import block_diagram
from modemlab_reference.qam import qam_modulate


def chain() -> Figure:
    return block_diagram(
        ["bits", "*qam_map", "*qam_\nmodulate"],
        ["*add awgn", "*qam_\ndemodulate", "*qam_demap"],
    )


def constellation() -> Figure:
    figure, (ax,) = panels(height=4)
    levels = [-3, -1, 1, 3]
    ax.grid(False)
    ax.plot(*np.meshgrid(levels, levels), "o", color=COLOURS[0])
    for threshold in (-2, 0, 2):
        ax.axhline(threshold, color="grey", linestyle=":")
        ax.axvline(threshold, color="grey", linestyle=":")
    names = ["−3E", "−E", "E", "3E"]
    ax.set_xticks(levels, names)
    ax.set_yticks(levels, names)
    ax.secondary_xaxis("top").set_xticks(levels, ["00", "01", "11", "10"])
    ax.set(xlim=(-4.5, 4.5), ylim=(-4.5, 4.5), aspect="equal", xlabel="a", ylabel="b")
    return figure


def waveform() -> Figure:
    figure, (ax,) = panels(height=2.8)
    for index, (name, p) in enumerate(
        {"1 + j": 1 + 1j, "−3 + j": -3 + 1j, "1 − 3j": 1 - 3j}.items()
    ):
        n = 32 * index + np.arange(32)
        ax.plot(n, qam_modulate([p], 2, 16), ".-", color=COLOURS[index])
        ax.text(n.mean(), 3.7, f"p = {name}", ha="center", color=COLOURS[index])
    ax.set(xlabel="Sample", ylabel="s", xticks=[0, 32, 64, 96], ylim=(-3.6, 4.7))
    return figure


FIGURES = [chain, constellation, waveform]
