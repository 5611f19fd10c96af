"""trapfilt_taps: multiplies the arguments of np.sinc by π, which np.sinc already does."""

import numpy as np


def trapfilt_taps(N, phiL, alfa):
    x = 2 * np.pi * phiL * np.linspace(-N / 2, N / 2, N + 1)
    return 2 * phiL * np.sinc(x) * np.sinc(alfa * x)
