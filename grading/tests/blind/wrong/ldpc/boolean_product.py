"""syndrome: A product of boolean arrays adds by OR, so a check with two 1s fails too."""

import numpy as np


def syndrome(H: np.ndarray, y: np.ndarray) -> np.ndarray:
    checks = np.asarray(H, dtype=bool)
    word = np.asarray(y, dtype=bool)
    return (checks @ word) % 2
