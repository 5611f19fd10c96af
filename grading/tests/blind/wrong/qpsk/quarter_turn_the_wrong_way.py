"""detect: It tests 1j*r for the Q bit, whose real part is minus the imaginary part of r."""

import numpy as np


def detect(r: np.ndarray) -> np.ndarray:
    axes = np.column_stack([r, 1j * r])
    return (axes.real < 0).astype(int).ravel()
