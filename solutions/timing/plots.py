"""The report's figures."""

import numpy as np
from matplotlib.figure import Figure
from numpy.random import Generator
from signals import polar, rms, rrcf_taps, symbol_errors

from modemlab import expect
from modemlab.calls import Student
from modemlab.plots import REFERENCE, STUDENT, THEORY, panels
from modemlab_grading.authoring import plot
from modemlab_reference.theory import from_db


@plot("Sampling instants")
def instants(student: Student, reference: Student, rng: Generator) -> Figure:
    """How far each of your indices is from a symbol's centre, with the rate 0.6 % above FB.

    The band is the tolerance. A slope points to fe, and a level that is off points to theta.
    """
    signal = polar(rng, 1000, 20 / 1.006, offset=0.3, matched=True)
    figure, (ax,) = panels(height=3.2)
    ax.axhspan(-1 / 8, 1 / 8, color="#009e73", alpha=0.1)
    for who, style, size in ((reference, REFERENCE, 6), (student, STUDENT, 2)):
        indices = expect(who.sampling_instants(signal.samples, 20000, 1000)).as_array(real=True)
        place = (indices[:5000] - signal.centres[0]) / signal.sps
        ax.plot(place, place - np.round(place), ".", markersize=size, **style)
    ax.axhline(0, **THEORY)
    ax.set(xlabel="Symbol", ylabel="Lateness (symbols)", xlim=(0, 1030), ylim=(-0.5, 0.5))
    ax.legend(ncols=3, loc="upper right")
    return figure


@plot("The timing loop")
def loop(student: Student, reference: Student, rng: Generator) -> Figure:
    """Your loop with a timing offset of 0.4 symbols and a rate error of 0.05 %.

    Above, its values at 20 dB should settle into two thin bands. Below is its error after lock.
    Theory is for a perfect clock, and only 20 dB is graded.
    """
    snrs, taps = np.array([5, 10, 15, 20]), rrcf_taps(4)
    signals = [polar(rng, 3000, 4 / 1.0005, offset=0.4, ebn0_db=snr) for snr in snrs]
    figure, (top, bottom) = panels(2, height=5.6)
    for who, style, line in ((reference, REFERENCE, "-"), (student, STUDENT, "o")):
        found = who.clock_sync.each((signal.samples, taps, 4) for signal in signals)
        runs = [expect(values).as_array(real=True)[:4000] for values in found]
        errors = [
            rms(symbol_errors(np.pad(run, (0, 3000)), signal.symbols))
            for run, signal in zip(runs, signals, strict=True)
        ]
        bottom.plot(snrs, errors, line, **style)
    top.plot(runs[-1], ".", markersize=2, **STUDENT)
    top.set(xlabel="Symbol", ylabel="Your values")
    fine = np.linspace(5, 20)
    bottom.plot(fine, 1 / np.sqrt(1 + 2 * from_db(fine)), **THEORY)
    bottom.set(xlabel="Eb/N0 (dB)", ylabel="rms error after lock", ylim=(0, None))
    bottom.legend()
    return figure
