"""bit_flip: It flips a bit when at least half of its checks fail, not more than half."""

import numpy as np


def bit_flip(H: np.ndarray, r: np.ndarray, max_iter: int = 20) -> tuple[np.ndarray, bool]:
    word = np.array(r, dtype=int)
    degree = H.sum(axis=0)
    s = H @ word % 2
    rounds = 0
    while s.any() and rounds < max_iter:
        failed = s @ H
        word[failed >= degree / 2] ^= 1
        s = H @ word % 2
        rounds += 1
    return word, not s.any()
