"""The handout's figures. `modemlab build qpsk_studies` draws them."""

import numpy as np
import reference
from matplotlib.figure import Figure
from plots import draw_eye

from modemlab.calls import Student
from modemlab.code.invoke import Functions
from modemlab.plots import COLOURS, panels
from modemlab_reference.psk import qpsk_map


def phase_error() -> Figure:
    figure, (ax,) = panels(height=3.4)
    ideal = qpsk_map([0, 0, 0, 1, 1, 0, 1, 1])
    turned = ideal * np.exp(0.35j)
    ax.plot(ideal.real, ideal.imag, "k+", markersize=11, label="sent")
    ax.plot(turned.real, turned.imag, "o", color=COLOURS[0], label="turned")
    x, y = turned[0].real, turned[0].imag
    ax.plot([0, x, x], [y, y, 0], "--", color=COLOURS[1], label="distances")
    ax.axhline(0, color="black", linewidth=1)
    ax.axvline(0, color="black", linewidth=1)
    ax.set(xlim=(-1.2, 1.2), ylim=(-1.2, 1.2), aspect="equal", xlabel="I", ylabel="Q")
    ax.legend(loc="center left", bbox_to_anchor=(1, 0.5), fontsize=9)
    return figure


def eye() -> Figure:
    figure, axes = panels(columns=2, height=3.0)
    for ax, gain, title in zip(axes, (0.0, 0.4), ("One path", "Two paths"), strict=True):
        draw_eye(ax, Student(Functions(vars(reference))), gain, COLOURS[0], seed=2)
        ax.set(title=title)
    return figure


FIGURES = [phase_error, eye]
