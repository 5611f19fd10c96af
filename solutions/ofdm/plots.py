"""The report's figures, besides the BER."""

import numpy as np
from link import SHAPE, N, over_two_paths
from matplotlib.figure import Figure
from numpy.random import Generator

from modemlab import expect
from modemlab.calls import Student
from modemlab.plots import REFERENCE, STUDENT, draw_constellation, panels
from modemlab_grading.authoring import plot

POINTS = np.array([1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j])


@plot("The two transmitters")
def transmitters(student: Student, reference: Student, rng: Generator) -> Figure:
    """Two OFDM symbols with N = 8. Both of your transmitters should lie on the reference's line."""
    P = rng.choice(POINTS, (2, N - 1))
    signals = {
        "bank_modulate(P, N)": student.bank_modulate(P, N),
        "N·ofdm_modulate(conj(P), N)": N * expect(student.ofdm_modulate(P.conj(), N)).as_array(),
    }
    figure, axes = panels(2, height=4.4)
    for ax, (title, signal) in zip(axes, signals.items(), strict=True):
        ax.plot(reference.bank_modulate(P, N), **REFERENCE)
        ax.plot(expect(signal).as_array().real, ".", **STUDENT)
        ax.set(title=title, ylabel="s")
    axes[1].set_xlabel("Sample")
    axes[0].margins(y=0.3)
    axes[0].legend(loc="upper right", ncols=2, fontsize=8)
    return figure


@plot("What the prefix does")
def constellations(student: Student, reference: Student, rng: Generator) -> Figure:
    """Your equalised symbols after two paths, at Eb/N0 = 25 dB.

    With the prefix, a right link gives four tight clouds on the crosses. Without it the symbols
    disturb each other, however weak the noise is.
    """
    P = rng.choice(POINTS, (1, *SHAPE))
    figure, axes = panels(1, 2, height=3.2)
    for ax, prefix in zip(axes, (True, False), strict=True):
        found = over_two_paths(prefix, student, student.apart(), P, 25, rng)
        draw_constellation(ax, found.ravel(), POINTS)
        ax.set_title("With the prefix" if prefix else "Without a prefix")
    return figure
