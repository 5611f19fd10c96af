"""Lists, loops and the standard library. This variant evaluates every pulse at its exact time."""

import math


def sinc(x):
    return math.sin(math.pi * x) / (math.pi * x) if x else 1.0


def trapfilt_taps(N, phiL, alfa):
    taps = []
    for i in range(N + 1):
        m = i - N / 2
        taps.append(2 * phiL * sinc(2 * phiL * m) * sinc(2 * alfa * phiL * m))
    return taps
