"""The report's figures. None shows our radii or our path, which would answer 1c and 3a."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.random import Generator

from modemlab import expect
from modemlab.calls import Student
from modemlab.plots import REFERENCE, STUDENT, panels
from modemlab_grading.authoring import plot
from modemlab_reference import Array


@plot("1a: ternary PAM")
def ternary(student: Student, reference: Student, rng: Generator) -> Figure:
    """Your error probability, and what your thresholds do to 20,000 noisy symbols at each point."""
    figure, (ax,) = panels(height=3.2)
    ratios, sent = np.arange(0.5, 6.5, 0.5), rng.integers(0, 3, 20_000)
    for answers, style in ((reference, REFERENCE), (student, STUDENT)):
        replies = answers.ternary_pam.each((A, 1.0) for A in ratios)
        parts = [expect(reply).as_parts("thresholds", "pe") for reply in replies]
        ax.plot(ratios, np.log10([expect(pe).as_number() for _, pe in parts]), **style)
    measured = []
    for A, (thresholds, _) in zip(ratios, parts, strict=True):
        edges = np.sort(expect(thresholds).as_array(2, real=True))
        measured.append(np.mean(np.digitize(rng.normal(A * (sent - 1)), edges) != sent))
    ax.plot(ratios, np.log10(measured), "k+", label="measured with your thresholds", zorder=4)
    ax.set(xlabel="A/σ", ylabel="log10 of the symbol error rate")
    ax.legend(loc="lower left")
    return figure


def shapes(f: Array, yours: Any, ours: Any, label: str) -> Figure:
    """Both curves, each scaled to a peak of 1."""
    figure, (ax,) = panels(height=2.8)
    for value, style in ((ours, REFERENCE), (yours, STUDENT)):
        curve = expect(value).as_array(len(f), real=True)
        ax.plot(f, curve / (np.max(np.abs(curve)) or 1), **style)
    ax.set(xlabel="f (Hz)", ylabel=label)
    ax.legend(loc="center", fontsize=8)
    return figure


@plot("2a: the power spectrum")
def spectrum(student: Student, reference: Student, rng: Generator) -> Figure:
    """Your dsb_psd at 2400 bit/s with α = 0.5 and a carrier of 3600 Hz, scaled to a peak of 1."""
    f = np.linspace(-6000, 6000, 200)
    yours, ours = (answers.dsb_psd(f, 2400.0, 0.5, 3600.0) for answers in (student, reference))
    return shapes(f, yours, ours, "Power density")


@plot("2b: the optimum filter")
def filter_gain(student: Student, reference: Student, rng: Generator) -> Figure:
    """Your optimum_filter for fc = W = 2400 Hz, scaled to a peak of 1."""
    f = np.linspace(-3000, 3000, 200)
    yours, ours = (answers.optimum_filter(f, 2400.0, 2400.0) for answers in (student, reference))
    return shapes(f, yours, ours, "|G(f)|")
