"""Branches, lists and the standard library, with the mean of the angles."""

import cmath
import math


def qpsk(b):
    symbols = []
    for n in range(0, len(b), 2):
        real = 1 if b[n] == 0 else -1
        imag = 1 if b[n + 1] == 0 else -1
        symbols.append(complex(real, imag) / math.sqrt(2))
    return symbols


def detect(r):
    bits = []
    for symbol in r:
        bits.append(symbol.real <= 0)
        bits.append(symbol.imag <= 0)
    return bits


def sync(mf, b_train, Q, t_start, t_end):
    c = qpsk(b_train)
    best, best_t = -1, None
    for t in range(t_start, t_end + 1):
        total = 0
        for k in range(len(c)):
            total += mf[t + k * Q].conjugate() * c[k]
        if abs(total) >= best:
            best, best_t = abs(total), t
    return best_t


def phase_estimation(r, b_train):
    c = qpsk(b_train)
    total = 0
    for k in range(len(c)):
        total += cmath.phase(r[k] / c[k])
    return total / len(c)
