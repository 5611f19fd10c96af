"""eye_closure: It adds up the instants after the peak only, and misses those before it."""

import numpy as np


def eye_closure(q: np.ndarray, sps: int) -> float:
    size = [abs(value) for value in q]
    peak = size.index(max(size))
    interference = 0.0
    for i in range(peak, len(size), sps):
        if i != peak:
            interference += size[i]
    return 100 * interference / size[peak]
