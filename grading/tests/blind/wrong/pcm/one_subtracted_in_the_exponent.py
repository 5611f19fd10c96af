"""inv_ulaw: a misplaced bracket subtracts the 1 inside the exponential, not from its result."""

import numpy as np


def inv_ulaw(xmax, ymax, y, mu):
    v = np.abs(y) / ymax
    return np.sign(y) * xmax / mu * np.exp(v * np.log(1 + mu) - 1)
