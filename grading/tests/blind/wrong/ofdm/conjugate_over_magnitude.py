"""equalize: writes 1/H as conj(H)/|H| without the square, so only the phase is undone."""

import numpy as np


def equalize(P_hat, h, N):
    H = np.fft.rfft(h, 2 * N)[1:N]
    return P_hat * H.conj() / np.abs(H)
