"""The majority rule by recursion, with a sparse matrix and the edges as an array."""

import numpy as np
from scipy import sparse


def tanner_edges(H):
    return np.argwhere(H)[::-1]


def syndrome(H, y):
    return (sparse.csr_matrix(H) @ np.asarray(y, dtype=int)) & 1


def bit_flip(H, r, max_iter=20):
    s = np.asarray(syndrome(H, r), dtype=int)
    outvoted = (2 * s - 1) @ H > 0
    if max_iter == 0 or not outvoted.any():
        return r, ~s.any()
    return bit_flip(H, np.where(outvoted, 1 - r, r), max_iter - 1)
