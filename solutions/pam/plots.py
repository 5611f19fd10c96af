"""The report's figures, besides the BER."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from comsig import sigWave
from link import FB, FS, PARMS, SPS, receive, samples, transmit
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.random import Generator
from showfun import draw_eye

from modemlab import expect
from modemlab.calls import CallFailed, Student
from modemlab.plots import REFERENCE, STUDENT, THEORY, panels
from modemlab_grading.authoring import plot
from modemlab_reference import Array
from modemlab_reference.filters import frequency_response, trapezoid_gain
from modemlab_reference.pulses import PULSES


@contextmanager
def part(ax: Axes, name: str) -> Iterator[None]:
    """One pulse that cannot be drawn leaves the others in the figure."""
    try:
        yield
    except (CallFailed, AssertionError):
        note = f"no usable result\nfrom {name}"
        ax.text(0.5, 0.5, note, transform=ax.transAxes, ha="center", va="center", zorder=5)


@plot("Pulses")
def pulses(student: Student, reference: Student, rng: Generator) -> Figure:
    """Your `pampt` as dots on the reference in grey, at 8 samples a symbol.

    The long pulses have k = 4, with beta = 2 or alpha = 0.4.
    """

    def curve(who: Student, ptype: str) -> tuple[Array, Array]:
        p = expect(who.pampt(SPS, ptype, PARMS.get(ptype, []))).as_array(real=True)[:1000]
        return (np.arange(len(p)) - len(p) // 2) / SPS, p

    figure, axes = panels(3, 2, height=6)
    for ax, ptype in zip(axes, PULSES, strict=True):
        ax.plot(*curve(reference, ptype), **REFERENCE)
        with part(ax, "pampt"):
            ax.plot(*curve(student, ptype), ".", markersize=4, **STUDENT)
        ax.set(title=ptype, xlabel="t/TB" if ax in axes[-2:] else "")
    axes[0].set_ylim(-0.1, 1.1 * max(1, axes[0].get_ylim()[1]))
    axes[0].legend(loc="lower center", fontsize=8)
    return figure


@plot("Filter response")
def response(student: Student, reference: Student, rng: Generator) -> Figure:
    """The gain of your filters at Fs = 16000, fL = 1000 and alfa = 0.2, with k = 20 or N = 320."""
    f = np.linspace(0, 2000, 201)

    def from_taps(who: Student) -> Array:
        return expect(who.trapfilt_taps(320, 1 / 16, 0.2)).as_array(real=True)[:1000]

    def from_impulse(who: Student) -> Array:
        result = who.trapfilt(sigWave(1.0 * (np.arange(401) == 200), 16000), 1000, 20, 0.2)
        return samples(expect(result).as_parts("sig_yt", "n")[0], sigWave, 401)

    figure, axes = panels(2, height=4.8)
    measures = {"trapfilt_taps": from_taps, "trapfilt": from_impulse}
    for ax, (name, measure) in zip(axes, measures.items(), strict=True):
        ax.plot(f, np.abs(frequency_response(measure(reference), f / 16000)), **REFERENCE)
        ax.plot(f, trapezoid_gain(f, 1000, 0.2), ":", **THEORY)
        with part(ax, name):
            ax.plot(f, np.abs(frequency_response(measure(student), f / 16000)), **STUDENT)
        ax.set(title=name, xlabel="f (Hz)", ylabel="|H(f)|")
    axes[0].legend(fontsize=8)
    return figure


@plot("Eye diagrams")
def eyes(student: Student, reference: Student, rng: Generator) -> Figure:
    """The matched filter's output without noise, from `pam12` and `pamrcvr10`.

    Without intersymbol interference all traces pass through ±1 at t = 0. A receiver that samples
    one sample late has its eye 1/8 to the left, which costs no points.
    """
    symbols = rng.choice([-1.0, 1.0], 40)

    def output(who: Student, ptype: str) -> sigWave:
        ((_, sig_bt, _),) = receive(who, ptype, transmit(who, ptype, symbols)[None])
        return sigWave(samples(sig_bt, sigWave, 40 * SPS)[4 * SPS : -4 * SPS], FS, -0.5 / FB)

    figure, axes = panels(3, 2, height=6)
    for row, ptype in enumerate(("rect", "rcf", "rrcf")):
        yours, right = axes[2 * row : 2 * row + 2]
        with part(yours, "pam12 or pamrcvr10"):
            draw_eye(yours, output(student, ptype), FB)
        draw_eye(right, output(reference, ptype), FB, colour="#707070")
        yours.set_title(f"{ptype}: yours")
        right.set_title(f"{ptype}: reference")
    for ax in axes[:-2]:
        ax.set_xlabel("")
    return figure
