"""phase_estimation: gives atan2 the real part first, and so returns π/2 − φ."""

import math


def phase_estimation(r, b_train):
    total = 0j
    for received, i, q in zip(r, b_train[0::2], b_train[1::2]):
        total += received * complex(1 - 2 * i, 1 - 2 * q).conjugate()
    return math.atan2(total.real, total.imag)
