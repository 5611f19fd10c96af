import math


def sinc(x):
    if x == 0:
        return 1
    return math.sin(math.pi * x) / (math.pi * x)


def trapfilt_taps(N, phiL, alfa):
    h = []
    m = -N / 2
    while m <= N / 2:
        h.append(2 * phiL * sinc(2 * phiL * m) * sinc(2 * alfa * phiL * m))
        m += 1
    return h
