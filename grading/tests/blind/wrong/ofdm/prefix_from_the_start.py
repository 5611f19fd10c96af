"""add_prefix: It copies the first G samples of each symbol, not the last G."""

import numpy as np


def add_prefix(s: np.ndarray, N: int, G: int) -> np.ndarray:
    out = []
    for start in range(0, len(s), 2 * N):
        symbol = list(s[start : start + 2 * N])
        out.extend(symbol[:G])
        out.extend(symbol)
    return np.array(out)
