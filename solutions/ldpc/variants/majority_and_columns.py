"""The majority rule, which leaves early when nothing can change. Columns of floats."""

import numpy as np


def tanner_edges(H):
    return np.argwhere(H)[::-1]


def syndrome(H, y):
    return np.mod(np.dot(H, np.reshape(y, (-1, 1)).astype(float)), 2)


def bit_flip(H, r, max_iter=20):
    c = np.reshape(r, (-1, 1)).astype(float)
    for _ in range(max_iter):
        flips = H.T @ syndrome(H, c) > H.sum(axis=0)[:, None] / 2
        if not flips.any():
            break
        c = (c + flips) % 2
    return c, int(syndrome(H, c).sum() == 0)
