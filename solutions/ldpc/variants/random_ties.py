"""The majority rule, and a random one of the worst bits when no bit has a majority."""

import numpy as np


def tanner_edges(H):
    return zip(*np.where(H == 1))


def syndrome(H, y):
    return tuple((H * y).sum(axis=1) & 1)


def bit_flip(H, r, max_iter=20):
    s = np.array(syndrome(H, r))
    if not s.any() or max_iter == 0:
        return r, not s.any()
    counts = s @ H
    flips = 2 * counts > H.sum(axis=0)
    if not flips.any():
        flips[np.random.choice(np.flatnonzero(counts == counts.max()))] = True
    return bit_flip(H, r ^ flips, max_iter - 1)
