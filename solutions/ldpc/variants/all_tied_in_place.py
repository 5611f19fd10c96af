"""All the tied bits at once, flipped in the caller's array. A set of edges, and bools."""

import numpy as np


def tanner_edges(H):
    return set(zip(*np.nonzero(H)))


def syndrome(H, y):
    return np.logical_xor.reduce(np.logical_and(H, y), axis=1)


def bit_flip(H, r, max_iter=20):
    for _ in range(max_iter):
        if not syndrome(H, r).any():
            break
        counts = H[syndrome(H, r)].sum(axis=0)
        r[counts == counts.max()] ^= 1
    return [r, ~syndrome(H, r).any()]
