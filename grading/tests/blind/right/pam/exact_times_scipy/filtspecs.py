"""The taps on a linspace."""

import numpy as np


def trapfilt_taps(N, phiL, alfa):
    x = np.linspace(-N * phiL, N * phiL, N + 1)
    return 2 * phiL * np.sinc(x) * np.sinc(alfa * x)
