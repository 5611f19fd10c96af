"""qam_demodulate: the two sums are zeroed before the loop over symbols and not inside it, so
each estimate includes all the earlier ones."""

import math


def qam_demodulate(r, k, N):
    omega = math.pi * k / N
    estimates = []
    a = b = 0.0
    for start in range(0, len(r), 2 * N):
        for n in range(2 * N):
            a += r[start + n] * math.cos(omega * n)
            b += r[start + n] * math.sin(omega * n)
        estimates.append(complex(a / N, b / N))
    return estimates
