"""Filter design. Write `trapfilt_taps`; README.md explains it."""

import numpy as np


def trapfilt_taps(N: int, phiL: float, alfa: float) -> np.ndarray:
    """The N + 1 taps of a low-pass filter with a trapezoidal frequency response.

    h[m] = 2·phiL·sinc(2·phiL·m)·sinc(2·alfa·phiL·m) for m = −N/2, −N/2 + 1, ..., N/2, where
    phiL = fL/Fs is the cutoff and 0 ≤ alfa ≤ 1 the roll-off.
    """
    raise NotImplementedError  # Your code here.
