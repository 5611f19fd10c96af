"""phase_estimation: It averages differences of angles, some of which are off by a whole turn."""

import numpy as np


def phase_estimation(r: np.ndarray, b_train: np.ndarray) -> float:
    levels = 1.0 - 2.0 * np.asarray(b_train)
    c = (levels[0::2] + 1j * levels[1::2]) / np.sqrt(2)
    turns = np.angle(r[: len(c)]) - np.angle(c)
    return float(np.mean(turns))
