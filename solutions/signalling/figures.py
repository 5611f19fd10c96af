"""The handout's figures. `modemlab build signalling` draws them."""

import numpy as np
from link import SIGNALS
from matplotlib.figure import Figure
from plots import PRIORS, draw_boundary, plane

from modemlab.calls import Student
from modemlab.code.invoke import Functions
from modemlab.plots import COLOURS, panels
from modemlab_reference.passband import modulate
from modemlab_reference.signal_space import map_detect


def waveforms() -> Figure:
    figure, axes = panels(columns=2, height=2.4)
    for bit, (ax, signal) in enumerate(zip(axes, SIGNALS, strict=True)):
        ax.stairs(signal, np.linspace(0, 1, len(signal) + 1), color=COLOURS[0], linewidth=2)
        ax.set(title=f"s{bit}", xlabel="t (s)", xlim=(-0.1, 1.1), ylim=(-2.4, 2.4))
    return figure


def boundaries() -> Figure:
    figure, ax = plane()
    receiver = Student(Functions({"binary_detect": map_detect}))
    for p0, colour in zip(PRIORS, COLOURS, strict=False):
        draw_boundary(ax, receiver, p0, color=colour, label=f"p0 = {p0}")
    ax.legend(title="N0 = 1", loc="lower left")
    return figure


def carriers() -> Figure:
    figure, (ax,) = panels(height=2.4)
    for n, pair in enumerate(([0, 0], [0, 1], [1, 1], [1, 0])):
        ax.plot(n + np.arange(200) / 200, modulate(pair, 0.5, 2, 1, 1 / 200), color=COLOURS[n])
        ax.text(n + 0.5, 1.2, f"{pair[0]}{pair[1]}", ha="center")
    ax.set(xlabel="t / Ts", xticks=range(5), yticks=[0], ylim=(-1.2, 1.6), title="fc·Ts = 2")
    return figure


FIGURES = [waveforms, boundaries, carriers]
