"""Gray QPSK. The last axis is time, and any others are a batch."""

import numpy as np
from numpy.typing import ArrayLike

from modemlab_reference import Array

_EIGHTHS = np.array([[1, -1], [3, -3]])
"""The angle of each bit pair's symbol, in multiples of π/4."""


def qpsk_map(bits: ArrayLike) -> Array:
    """Unit-energy symbols. The first bit of a pair sets I, the second Q, and 0 is positive.

    >>> np.round(qpsk_map([0, 1]) * np.sqrt(2))
    array([1.-1.j])
    """
    b = np.asarray(bits, dtype=int)
    return np.asarray(np.exp(0.25j * np.pi * _EIGHTHS[b[..., 0::2], b[..., 1::2]]))


def qpsk_demap(symbols: ArrayLike) -> Array:
    """The bits of the nearest symbols.

    >>> qpsk_demap([3 - 0.1j])
    array([0, 1])
    """
    return np.asarray(np.signbit(np.ascontiguousarray(symbols, dtype=complex).view(float)), int)
