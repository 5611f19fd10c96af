"""Timing and phase from known training symbols."""

import numpy as np
from numpy.typing import ArrayLike

from modemlab_reference import Array


def timing_metric(mf: ArrayLike, training: Array, sps: int, first: int, last: int) -> Array:
    """|Σₖ conj(mf[t + k·sps]) c[k]| for t = first, ..., last.

    >>> timing_metric([0, 1, 0, -1, 0], np.array([1, -1]), 2, 0, 2)
    array([0, 2, 0])
    """
    taps = np.arange(first, last + 1)[:, None] + sps * np.arange(len(training))
    return np.asarray(np.abs(np.asarray(mf)[taps] @ np.conj(training)))


def estimate_phase(symbols: ArrayLike, training: Array) -> float:
    """The maximum-likelihood phase, arg Σₖ r[k]·conj(c[k]).

    >>> round(estimate_phase([2j, -2j, 5], np.array([1, -1])), 4)
    1.5708
    """
    return float(np.angle(np.vdot(training, np.asarray(symbols)[: len(training)])))
