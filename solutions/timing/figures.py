"""The handout's figures. `modemlab build timing` draws them."""

import numpy as np
from matplotlib.figure import Figure
from signals import polar

from modemlab.plots import COLOURS, panels
from modemlab_grading.diagrams import block_diagram


def chain() -> Figure:
    return block_diagram(
        ["recording r", "*estimate_\nbaud", "matched\nfilter", "*timing_\nerror"],
        ["*sampling_\ninstants", "sign of b", "*bits_to_text", "text"],
    )


def line() -> Figure:
    r = polar(np.random.default_rng(1), 1000, 16000 / 940).samples
    f = np.fft.rfftfreq(len(r), 1 / 16000)
    figure, axes = panels(2, height=4.4)
    for ax, x, title in zip(axes, (r, r**2), ("Spectrum of r", "Spectrum of r²"), strict=True):
        ax.axvspan(700, 1300, color="grey", alpha=0.15, label="lo to hi")
        ax.plot(f, np.abs(np.fft.rfft(x - x.mean())) / len(x), color=COLOURS[0], linewidth=0.7)
        ax.set(xlim=(0, 1500), ylabel="Magnitude", title=title)
    axes[1].set(xlabel="Frequency (Hz), for rrcf pulses at 940 baud")
    axes[0].legend()
    return figure


def eye() -> Figure:
    b = polar(np.random.default_rng(2), 2000, 32, offset=0.5, matched=True).samples
    traces = np.lib.stride_tricks.sliding_window_view(b, 65)[16::32]
    t = np.linspace(-1, 1, 65)
    figure, (left, right) = panels(1, 2, height=3.0)
    left.plot(t, traces[:80].T, color=COLOURS[0], alpha=0.3, linewidth=0.7)
    left.set(xlabel="t/TB", title="The eye of b")
    right.plot(t, np.mean(traces**2, 0), color=COLOURS[0], label="b²")
    slopes = np.gradient(traces, t, axis=1)
    right.plot(t, np.mean(traces * slopes, 0), color=COLOURS[1], label="b·db/dt")
    right.set(xlabel="t/TB", title="Means over the symbols", ylim=(-0.85, 1.15))
    right.legend(ncols=2, loc="lower center", fontsize=8)
    return figure


FIGURES = [chain, line, eye]
