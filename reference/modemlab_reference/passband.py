"""Gray QPSK on a real carrier: 00, 01, 11 and 10 send cos, sin, −cos and −sin."""

import numpy as np
from numpy.typing import ArrayLike

from modemlab_reference import Array
from modemlab_reference.psk import qpsk_demap, qpsk_map
from modemlab_reference.theory import antipodal_ber


def _carrier(fc: float, period: float, ts: float) -> Array:
    """One symbol of the complex carrier, turned so that the symbol of 00 gives the cosine."""
    return np.exp(2j * np.pi * (fc * ts * np.arange(round(period / ts)) - 1 / 8))


def modulate(bits: ArrayLike, es: float, fc: float, period: float, ts: float) -> Array:
    """√(2Es/T)·Re(c·exp(j(2πfc·t − π/4))) for each QPSK symbol c.

    >>> (modulate([0, 1], 0.5, 1, 1, 0.25).round(6) + 0).tolist()
    [0.0, 1.0, 0.0, -1.0]
    """
    waves = np.outer(qpsk_map(bits), _carrier(fc, period, ts)).real
    return np.asarray(np.sqrt(2 * es / period) * waves.ravel())


def downconvert(r: ArrayLike, fc: float, period: float, ts: float) -> Array:
    """√(2/T)·∫ r(t)·exp(−j(2πfc·t − π/4)) dt over each symbol: √Es·c without noise.

    >>> downconvert([0, 1, 0, -1], 1, 1, 0.25).round(6).tolist()
    [(0.5-0.5j)]
    """
    carrier = _carrier(fc, period, ts)
    return np.asarray(np.sqrt(2 / period) * ts * np.reshape(r, (-1, len(carrier))) @ carrier.conj())


def demodulate(r: ArrayLike, fc: float, period: float, ts: float) -> Array:
    """The bits of the nearest waveform, for each symbol in r.

    >>> demodulate([0, 1, 0, -1], 1, 1, 0.25).tolist()
    [0, 1]
    """
    return qpsk_demap(downconvert(r, fc, period, ts))


def qpsk_ser(ebn0_db: ArrayLike) -> Array:
    """q·(2 − q), with q = Q(√(2Eb/N0)).

    >>> round(float(qpsk_ser(0)), 5)
    0.15111
    """
    q = antipodal_ber(ebn0_db)
    return np.asarray(q * (2 - q))
