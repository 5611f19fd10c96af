"""Training sequences, judged by the aperiodic autocorrelation of their QPSK symbols."""

import numpy as np
from numpy.typing import ArrayLike

from modemlab_reference import Array
from modemlab_reference.psk import qpsk_map


def autocorrelation(bits: ArrayLike) -> Array:
    """R[l] = Σₖ c[k + l]·conj(c[k]) for l = 0, 1, ..., len(c) − 1. Leading axes are a batch.

    Each term is a power of j, so the parts of R are whole numbers.

    >>> np.abs(autocorrelation([0, 0, 0, 0, 1, 1])).tolist()
    [3.0, 0.0, 1.0]
    """
    c = qpsk_map(bits)
    n = c.shape[-1]
    return np.round(np.fft.ifft(np.abs(np.fft.fft(c, 2 * n)) ** 2)[..., :n])


def squared_peak(bits: ArrayLike) -> Array:
    """The largest |R[l]|² off lag 0: a whole number.

    >>> int(squared_peak([0, 0, 0, 0, 0, 0]))
    4
    """
    lobes = autocorrelation(bits)[..., 1:]
    return np.asarray(np.max(lobes.real**2 + lobes.imag**2, axis=-1), dtype=int)


def best_of_random(n_bits: int, tries: int = 256) -> Array:
    """The one of `tries` random sequences with the lowest peak.

    It misses the best tenth with probability 0.9^tries.

    >>> int(squared_peak(best_of_random(8)))
    1
    """
    bits = np.random.default_rng(n_bits).integers(0, 2, (tries, n_bits))
    return np.asarray(bits[np.argmin(squared_peak(bits))])
