"""equalize: It multiplies by conj(H)/|H|, which undoes the channel's phase but not its gain."""

import numpy as np
from scipy import signal


def equalize(P_hat: np.ndarray, h: np.ndarray, N: int) -> np.ndarray:
    _, H = signal.freqz(h, worN=np.pi * np.arange(1, N) / N)
    return P_hat * np.conj(H) / np.abs(H)
