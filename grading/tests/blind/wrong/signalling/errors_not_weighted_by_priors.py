"""binary_error_probability: It weights the two kinds of error equally, not by their priors."""

import math

import numpy as np


def _q(x):
    return 0.5 * math.erfc(x / math.sqrt(2))


def binary_error_probability(
    s0: np.ndarray, s1: np.ndarray, ts: float, N0: float, p0: float = 0.5
) -> float:
    d = math.sqrt(ts * sum((a - b) ** 2 for a, b in zip(s0, s1)))
    sigma = math.sqrt(N0 / 2)
    shift = N0 / (2 * d) * math.log(p0 / (1 - p0))
    miss0 = _q((d / 2 + shift) / sigma)
    miss1 = _q((d / 2 - shift) / sigma)
    return (miss0 + miss1) / 2
