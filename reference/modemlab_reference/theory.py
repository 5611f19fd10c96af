"""Error rates that many topics share."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from modemlab_reference import Array


def q_function(x: ArrayLike) -> Array:
    """The Gaussian tail Q(x) = P(N(0, 1) > x).

    >>> round(float(q_function(3)), 5)
    0.00135
    """
    return np.asarray(ndtr(-np.asarray(x, dtype=float)))


def from_db(db: ArrayLike) -> Array:
    """The power ratio 10^(dB/10).

    >>> float(from_db(20))
    100.0
    """
    return np.asarray(10 ** (np.asarray(db, dtype=float) / 10))


def antipodal_ber(ebn0_db: ArrayLike) -> Array:
    """Q(√(2Eb/N0)): the BER of BPSK, Gray QPSK and polar PAM.

    >>> round(float(antipodal_ber(6.79)), 5)
    0.001
    """
    return q_function(np.sqrt(2 * from_db(ebn0_db)))
