"""The handout's figures. `modemlab build trellis` draws them."""

import numpy as np
from drawing import draw_path
from matplotlib.figure import Figure
from plots import draw_survivors

from modemlab.plots import COLOURS, panels
from modemlab_reference.convolutional import encode, viterbi
from modemlab_reference.tcm import PSK8


def survivors() -> Figure:
    r = encode([1, 0, 1, 1, 0, 0])
    r[4] ^= 1
    figure, (ax,) = panels(height=3.2)
    draw_survivors(ax, r)
    draw_path(ax, viterbi(r), color=COLOURS[0], linewidth=2.5, label="best path: 101100")
    ax.set_title("Received bits on top, and each survivor's cost under its state", fontsize=10)
    ax.legend(loc="lower center", ncols=2, fontsize=9)
    return figure


def splits() -> Figure:
    figure, axes = panels(1, 3, height=2.3)
    figure.subplots_adjust(left=0.02, right=0.98, bottom=0.02, wspace=0.1)
    for ax, step in zip(axes, (1, 2, 4), strict=True):
        ax.plot(PSK8.real, PSK8.imag, "o", color="#b0b0b0", fillstyle="none")
        ax.plot(PSK8[::step].real, PSK8[::step].imag, "o", color=COLOURS[0])
        ax.plot(PSK8[[0, step]].real, PSK8[[0, step]].imag, color=COLOURS[1], zorder=1)
        for m in range(0, 8, step):
            label = 1.25 * PSK8[m]
            ax.text(label.real, label.imag, str(m), ha="center", va="center", fontsize=9)
        ax.set_title(f"{8 // step} points: {np.abs(PSK8[step] - 1):.3f}", fontsize=10)
        ax.set(xlim=(-1.4, 1.4), ylim=(-1.4, 1.4), aspect="equal")
        ax.axis("off")
    return figure


FIGURES = [survivors, splits]
