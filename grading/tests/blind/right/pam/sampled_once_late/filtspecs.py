"""The taps as a list, with a sinc of its own."""

import math


def sinc(x):
    return math.sin(math.pi * x) / (math.pi * x) if x else 1.0


def trapfilt_taps(N, phiL, alfa):
    taps = []
    for i in range(N + 1):
        x = 2 * phiL * (i - N / 2)
        taps.append(2 * phiL * sinc(x) * sinc(alfa * x))
    return taps
