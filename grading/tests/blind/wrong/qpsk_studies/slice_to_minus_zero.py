"""two_path: For a delay of 0, x[:-delay] is empty and does not fit the output."""

import numpy as np


def two_path(x: np.ndarray, delay: int, gain: complex) -> np.ndarray:
    echo = np.zeros_like(x)
    echo[delay:] = x[:-delay]
    return x + gain * echo
