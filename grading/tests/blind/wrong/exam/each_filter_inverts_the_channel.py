"""optimum_filter: Each filter undoes all of |C|, where each should undo its square root."""

import numpy as np


def optimum_filter(f: np.ndarray, fc: float, W: float) -> np.ndarray:
    gains = []
    for freq in f:
        if abs(freq) > W:
            gains.append(0.0)
        else:
            channel = 1 / complex(1, freq / fc)
            gains.append(1 / abs(channel))
    return np.array(gains)
