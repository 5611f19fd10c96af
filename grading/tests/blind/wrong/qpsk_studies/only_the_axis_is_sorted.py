"""psd: It shifts the frequencies into ascending order, but leaves S in the FFT's order."""

import numpy as np
from scipy import signal


def psd(x: np.ndarray, Q: int) -> tuple[np.ndarray, np.ndarray]:
    f, S = signal.welch(x, fs=Q, nperseg=256, detrend=False, return_onesided=False)
    return np.sort(f), S
