"""two_path: reads the delayed sample from the array being updated, so the echo echoes again."""

import numpy as np


def two_path(x, delay, gain):
    y = np.array(x, dtype=complex)
    for n in range(delay, len(y)):
        y[n] += gain * y[n - delay]
    return y
