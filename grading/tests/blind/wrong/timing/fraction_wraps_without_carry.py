"""clock_sync: When the filter index wraps round, no whole sample is carried to the clock."""

import numpy as np
from scipy.interpolate import CubicSpline


def clock_sync(r: np.ndarray, pulse: np.ndarray, sps: int, M: int = 32) -> np.ndarray:
    size = len(pulse)
    shape = CubicSpline(np.arange(-1, size), np.r_[0.0, pulse] / sps)
    grid = np.arange(size) - np.arange(M)[:, None] / M
    filters = shape(grid)
    slopes = -sps * shape(grid, 1)
    padded = np.pad(r, (size // 2, size))
    gain = 0.025 * sps * M
    n, arm = 0, 0.0
    values = []
    while n < len(r):
        piece = padded[n : n + size]
        k = min(int(arm), M - 1)
        b = filters[k] @ piece
        values.append(b)
        arm += gain * b * (slopes[k] @ piece)
        n += sps
        arm %= M
    return np.array(values)
