"""Star imports, times in seconds, a receiver that samples one sample late, and top-level plots."""

# ruff: noqa: F403, F405
from pylab import *


def trapfilt_taps(N, phiL, alfa):
    mm = linspace(-N / 2, N / 2, N + 1)
    return 2 * phiL * sinc(2 * phiL * mm) * sinc(2 * alfa * phiL * mm)


stem(trapfilt_taps(40, 0.1, 0.2))
show()
