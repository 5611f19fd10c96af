"""Provided: the README's bit error rates. The grader uses its own copy of this file."""

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import ndtr


def error_rate(M: int, esn0_db: ArrayLike) -> NDArray[np.float64]:
    """The BER of Gray QAM at Es/N0 in dB. For M = 16 and 64 it is too low above about 0.05."""
    esn0 = 10 ** (np.asarray(esn0_db, dtype=float) / 10)
    if M == 2:
        return np.asarray(ndtr(-np.sqrt(2 * esn0)))
    return np.asarray(4 / np.log2(M) * (1 - M**-0.5) * ndtr(-np.sqrt(3 / (M - 1) * esn0)))
