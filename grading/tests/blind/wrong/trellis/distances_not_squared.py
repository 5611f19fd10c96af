"""tcm_decode: It adds up the branches' distances |y - x|, not their squares."""

import cmath
import math

import numpy as np


def tcm_decode(y: np.ndarray) -> np.ndarray:
    psk = [cmath.exp(2j * math.pi * m / 8) for m in range(8)]
    survivors = {(0, 0): (0.0, [])}
    for value in y:
        following = {}
        for (v1, v2), (cost, path) in survivors.items():
            for v in (0, 1):
                for u in (0, 1):
                    total = cost + abs(value - psk[4 * u + 2 * (v ^ v2) + v1])
                    if (v, v1) not in following or total < following[v, v1][0]:
                        following[v, v1] = (total, path + [u, v])
        survivors = following
    return np.array(min(survivors.values())[1])
