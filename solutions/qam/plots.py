"""The report's figures, besides the BER."""

import numpy as np
from link import GAMMAS_DB, N, receive
from matplotlib.figure import Figure
from numpy.random import Generator

from modemlab import expect
from modemlab.calls import Student
from modemlab.plots import REFERENCE, STUDENT, THEORY, draw_constellation, panels
from modemlab_grading.authoring import plot
from modemlab_reference.qam import add_noise


@plot("Constellations in noise")
def constellations(student: Student, reference: Student, rng: Generator) -> Figure:
    """A thousand symbols through your mapper, modulator and demodulator, all at the same γ.

    A right modem gives round clouds on the reference's crosses. The more points share the energy,
    the nearer the clouds come to each other.
    """
    figure, axes = panels(2, 2, height=6)
    for ax, M in zip(axes, GAMMAS_DB, strict=True):
        bits, (estimates,) = receive(student, student.apart(), M, 23, 1, rng)
        draw_constellation(ax, estimates, np.unique(reference.qam_map(bits[0], M)))
        ax.set_title(f"M = {M}, γ = 23 dB, N = {N}", fontsize=10)
    return figure


@plot("Your noise")
def histogram(student: Student, reference: Student, rng: Generator) -> Figure:
    """50,000 samples with mean 3 and variance 2, against the Gaussian density."""
    samples = expect(student.awgn(2, 3, 50_000)).as_array(50_000, real=True)
    edges = np.linspace(-5, 11, 81)
    figure, (ax,) = panels(height=3.2)
    for x, style in ((samples, STUDENT), (add_noise(np.full(50_000, 3), 2, rng), REFERENCE)):
        ax.stairs(np.histogram(x, edges)[0] / len(x) / np.diff(edges), edges, **style)
    ax.plot(edges, np.exp(-((edges - 3) ** 2) / 4) / np.sqrt(4 * np.pi), **THEORY)
    ax.set(xlabel="Sample", ylabel="Density")
    ax.legend()
    return figure
