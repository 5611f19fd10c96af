"""dsb_psd: It shifts the spectrum to +fc only, and leaves out the copy at -fc."""

import numpy as np


def _raised_cosine(f, Rb, alpha):
    f = np.abs(f)
    low, high = (1 - alpha) * Rb / 2, (1 + alpha) * Rb / 2
    G = np.zeros(len(f))
    G[f <= low] = 1
    slope = (f > low) & (f < high)
    G[slope] = 0.5 + 0.5 * np.cos(np.pi * (f[slope] - low) / (high - low))
    return G / Rb


def dsb_psd(f: np.ndarray, Rb: float, alpha: float, fc: float) -> np.ndarray:
    return Rb / 4 * _raised_cosine(f - fc, Rb, alpha) ** 2
