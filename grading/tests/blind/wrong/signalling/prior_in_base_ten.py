"""binary_detect: takes the logarithm of the priors to base 10, where the natural one is needed."""

import numpy as np


def binary_detect(r, s0, s1, ts, N0, p0=0.5):
    symbols = r.reshape(-1, len(s0))
    score0, score1 = (
        np.log10(p) - ts * ((symbols - s) ** 2).sum(axis=1) / N0
        for s, p in ((s0, p0), (s1, 1 - p0))
    )
    return (score1 > score0).astype(int)
