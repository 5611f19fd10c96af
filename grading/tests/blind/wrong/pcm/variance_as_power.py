"""sqnr_db: It takes the variance as the power, which leaves out the mean."""

import math

import numpy as np


def _power(signal):
    return np.var(signal)


def sqnr_db(x: np.ndarray, xq: np.ndarray) -> float:
    return 10 * math.log10(_power(x) / _power(x - xq))
