"""binary_detect: It compares the correlations without taking off half of each signal's energy."""

import numpy as np


def binary_detect(
    r: np.ndarray, s0: np.ndarray, s1: np.ndarray, ts: float, N0: float, p0: float = 0.5
) -> np.ndarray:
    symbols = np.reshape(r, (-1, len(s0)))
    scores = [ts * symbols @ s + N0 / 2 * np.log(prior) for s, prior in ((s0, p0), (s1, 1 - p0))]
    return np.argmax(scores, axis=0)
