"""inv_Alaw: It changes branch at 1/A, the knee of the input, not at 1/(1 + ln A)."""

import numpy as np


def inv_Alaw(xmax: float, ymax: float, y: np.ndarray, A: float) -> np.ndarray:
    v = np.abs(y) / ymax
    c = 1 + np.log(A)
    u = np.where(v <= 1 / A, v * c / A, np.exp(v * c - 1) / A)
    return xmax * np.sign(y) * u
