"""qpsk: reshapes to (2, -1), so I comes from the first half of the bits and Q from the second."""

import numpy as np


def qpsk(b):
    i, q = 1 - 2 * np.reshape(b, (2, -1))
    return (i + 1j * q) / np.sqrt(2)
