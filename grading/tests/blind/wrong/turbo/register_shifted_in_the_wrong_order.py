"""rsc_parity: It overwrites a[n-1] before moving it on, so both cells hold the newest value."""

import numpy as np


def rsc_parity(u: np.ndarray) -> np.ndarray:
    parity = np.zeros(len(u), dtype=int)
    a1 = a2 = 0
    for n in range(len(u)):
        a = (u[n] + a1 + a2) % 2
        parity[n] = (a + a2) % 2
        a1 = a
        a2 = a1
    return parity
