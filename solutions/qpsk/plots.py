"""The report's figures, besides the BER."""

import numpy as np
from link import Q, receive
from matplotlib.figure import Figure
from numpy.random import Generator

from modemlab.calls import Student
from modemlab.plots import draw_constellation, panels
from modemlab_grading.authoring import plot


@plot("Received constellation")
def constellation(student: Student, reference: Student, rng: Generator) -> Figure:
    """Four blocks at Eb/N0 = 10 dB, after your timing and phase correction.

    A right link gives four round clouds on the crosses. Turned clouds point to the phase, and
    smeared ones to the timing.
    """
    _, data = receive(student, student, 10, 4, rng)
    figure, (ax,) = panels()
    ideal = reference.qpsk([0, 0, 0, 1, 1, 0, 1, 1])
    draw_constellation(ax, np.concatenate(data) / Q, ideal)
    return figure
