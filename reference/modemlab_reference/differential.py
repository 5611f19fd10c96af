"""Differential Gray QPSK: the bits are in the turn from one symbol to the next."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chndtr

from modemlab_reference import Array
from modemlab_reference.psk import qpsk_demap, qpsk_map
from modemlab_reference.theory import from_db


def dqpsk_map(bits: ArrayLike) -> Array:
    """s[0] = 1 and s[k + 1] = s[k]·c[k], where c are the QPSK symbols of the bits (π/4-DQPSK).

    >>> np.angle(dqpsk_map([0, 0, 0, 0]), deg=True).round().tolist()
    [0.0, 45.0, 90.0]
    """
    return np.cumprod(np.r_[1, qpsk_map(bits)])


def dqpsk_demap(symbols: ArrayLike) -> Array:
    """The bits of the QPSK symbols nearest to r[k + 1]·conj(r[k]).

    >>> dqpsk_demap(3j * dqpsk_map([0, 1, 1, 1])).tolist()
    [0, 1, 1, 1]
    """
    r = np.asarray(symbols)
    return qpsk_demap(r[1:] * np.conj(r[:-1]))


def dqpsk_ber(ebn0_db: ArrayLike) -> Array:
    """(1 − Q₁(b, a) + Q₁(a, b))/2, with Marcum's Q₁ and a², b² = (2 ∓ √2)·Eb/N0.

    >>> round(float(dqpsk_ber(0)), 4)
    0.1639
    """
    a2, b2 = ((2 + sign * np.sqrt(2)) * from_db(ebn0_db) for sign in (-1, 1))
    return np.asarray((chndtr(a2, 2, b2) + 1 - chndtr(b2, 2, a2)) / 2)
