"""sync: It maximises the correlation's real part, not its magnitude, so the phase matters."""

import math

import numpy as np


def sync(mf: np.ndarray, b_train: np.ndarray, Q: int, t_start: int, t_end: int) -> int:
    c = [
        complex(1 - 2 * int(i), 1 - 2 * int(q)) / math.sqrt(2)
        for i, q in zip(b_train[0::2], b_train[1::2])
    ]
    best_t, best = t_start, -math.inf
    for t in range(t_start, t_end + 1):
        total = sum(mf[t + k * Q].conjugate() * c[k] for k in range(len(c)))
        if total.real > best:
            best_t, best = t, total.real
    return best_t
