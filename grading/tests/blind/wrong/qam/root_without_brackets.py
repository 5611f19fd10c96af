"""awgn: variance**1 / 2 is half the variance, not its square root."""

import numpy as np


def awgn(variance: float, mean: float, R: int) -> np.ndarray:
    sigma = variance**1 / 2
    return mean + sigma * np.random.randn(R)
