"""ofdm_modulate: np.flip without an axis also reverses the order of the mirror's rows."""

import numpy as np


def ofdm_modulate(P: np.ndarray, N: int) -> np.ndarray:
    empty = np.zeros((len(P), 1))
    X = np.hstack([empty, P, empty, np.flip(np.conj(P))])
    return np.fft.ifft(X, axis=1).real.ravel()
