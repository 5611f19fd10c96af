"""ofdm_modulate: puts the conjugates into the upper bins without reversing their order."""

import numpy as np


def ofdm_modulate(P, N):
    empty = np.zeros((len(P), 1))
    X = np.hstack([empty, P, empty, P.conj()])
    return np.fft.ifft(X, axis=1).real.ravel()
