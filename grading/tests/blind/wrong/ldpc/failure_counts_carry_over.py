"""bit_flip: never clears the counts of failed checks, so they pile up from round to round."""

import numpy as np


def bit_flip(H, r, max_iter=20):
    word = np.array(r)
    counts = np.zeros(len(word), dtype=int)
    for _ in range(max_iter):
        failed = np.flatnonzero(H @ word % 2)
        if len(failed) == 0:
            break
        for check in failed:
            counts += H[check]
        word[np.argmax(counts)] ^= 1
    return word, not np.any(H @ word % 2)
