"""The report's figures, besides the BER."""

import numpy as np
from link import decode, transmit
from matplotlib.figure import Figure
from numpy.random import Generator

from modemlab.calls import Student
from modemlab.plots import REFERENCE, STUDENT, panels
from modemlab_grading.authoring import plot


@plot("Confidence by iteration")
def confidence(student: Student, reference: Student, rng: Generator) -> Figure:
    """The LLRs of one block at Eb/N0 = 1.5 dB, signed so that a positive one is right, and sorted.

    Each iteration should lift the curve and leave fewer bits below zero. A curve far above the
    reference's is overconfident: some evidence is being counted twice.
    """
    sent, received = transmit(reference, 1.5, 1, rng)
    figure, axes = panels(1, 3, height=3.0)
    for ax, iterations in zip(axes, (1, 2, 4), strict=True):
        for decoder, style in ((reference, REFERENCE), (student, STUDENT)):
            ax.plot(np.sort(decode(decoder, received, iterations) * (1 - 2 * sent))[0], **style)
        ax.axhline(0, color="black", linewidth=0.8)
        ax.set(title=f"Iteration {iterations}", xlabel="Bits, by rank")
    limits = [ax.get_ylim() for ax in axes]
    for ax in axes:
        ax.set_ylim(float(np.min(limits)), float(np.max(limits)))
    axes[0].set_ylabel("LLR towards the sent bit")
    axes[0].legend(fontsize=9, loc="upper left")
    return figure
