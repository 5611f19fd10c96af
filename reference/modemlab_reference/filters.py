"""FIR low-pass filters with a trapezoidal response. Frequencies are in cycles a sample."""

import numpy as np
from numpy.typing import ArrayLike

from modemlab_reference import Array


def trapezoid_taps(order: int, cutoff: float, rolloff: float) -> Array:
    """h[m] = 2φ·sinc(2φm)·sinc(2αφm) for m = −order/2, ..., order/2.

    >>> trapezoid_taps(2, 0.25, 1).round(4).tolist()
    [0.2026, 0.5, 0.2026]
    """
    x = cutoff * np.linspace(-order, order, order + 1)
    return np.asarray(2 * cutoff * np.sinc(x) * np.sinc(rolloff * x))


def trapezoid_gain(f: ArrayLike, cutoff: float, rolloff: float) -> Array:
    """The untruncated filter's response: 1 up to (1 − α)φ, and falling evenly to 0 at (1 + α)φ.

    >>> trapezoid_gain([0, 0.25, 0.3125, 0.5], 0.25, 0.5).tolist()
    [1.0, 0.5, 0.25, 0.0]
    """
    corners = cutoff * np.array([1 - rolloff, 1 + rolloff])
    return np.asarray(np.interp(np.abs(f), corners, [1, 0]))


def frequency_response(taps: ArrayLike, f: ArrayLike) -> Array:
    """H(f) = Σₘ h[m]·exp(−j2πfm), with m = 0 in the middle of the taps.

    >>> frequency_response([0.25, 0.5, 0.25], [0, 0.25]).real.round(4).tolist()
    [1.0, 0.5]
    """
    h = np.asarray(taps)
    m = np.arange(len(h)) - (len(h) - 1) / 2
    return np.asarray(np.exp(-2j * np.pi * np.multiply.outer(f, m)) @ h)


def filter_without_delay(signal: ArrayLike, taps: Array) -> Array:
    """y[i] = Σₘ h[m]·x[i − m] for an odd number of taps around m = 0, with x = 0 outside.

    >>> filter_without_delay([0, 1], np.array([1, 2, 3, 4, 5])).tolist()
    [2, 3]
    """
    return np.convolve(np.pad(np.asarray(signal), len(taps) // 2), taps, "valid")
