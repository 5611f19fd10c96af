"""The handout's figures. `modemlab build qpsk` draws them."""

import numpy as np
from link import B_TRAIN, GUARD, T_END, T_START, Q, channel
from matplotlib.figure import Figure

from modemlab.plots import COLOURS, panels
from modemlab_grading.diagrams import block_diagram
from modemlab_reference.psk import qpsk_map
from modemlab_reference.synchronisation import timing_metric


def chain() -> Figure:
    return block_diagram(
        ["bits", "*qpsk", "pulse p", "delay, phase,\nnoise"],
        ["matched\nfilter", "*sync,\nthen sample", "*phase_\nestimation", "*detect"],
    )


def constellation() -> Figure:
    figure, (ax,) = panels(height=3.4)
    for pair in ([0, 0], [0, 1], [1, 0], [1, 1]):
        (symbol,) = qpsk_map(pair)
        ax.plot(symbol.real, symbol.imag, "o", color=COLOURS[0])
        ax.text(
            1.3 * symbol.real, 1.3 * symbol.imag, f"{pair[0]}{pair[1]}", ha="center", va="center"
        )
    angles = np.linspace(0, 2 * np.pi, 200)
    ax.plot(np.cos(angles), np.sin(angles), ":", color="grey")
    ax.set(xlim=(-1.25, 1.25), ylim=(-1.25, 1.25), aspect="equal", xlabel="I", ylabel="Q")
    return figure


def correlation() -> Figure:
    rng = np.random.default_rng(4)
    bits = np.concatenate([rng.integers(0, 2, GUARD), B_TRAIN, rng.integers(0, 2, 100)])
    metric = timing_metric(channel(qpsk_map(bits), 4, rng), qpsk_map(B_TRAIN), Q, 0, 130)
    figure, (ax,) = panels(height=2.8)
    ax.axvspan(T_START, T_END, color="grey", alpha=0.15, label="t_start to t_end")
    ax.plot(metric, ".-", color=COLOURS[0])
    ax.set(xlabel="t (samples)", ylabel="M(t)", title="One block at Eb/N0 = 4 dB")
    ax.legend()
    return figure


FIGURES = [chain, constellation, correlation]
