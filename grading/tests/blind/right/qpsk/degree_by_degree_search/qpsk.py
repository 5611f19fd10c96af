import cmath
import math

import numpy as np


def qpsk(b):
    angles = {(0, 0): 45, (1, 0): 135, (1, 1): 225, (0, 1): 315}
    symbols = []
    for i in range(int(len(b) / 2)):
        symbols.append(cmath.rect(1, math.radians(angles[b[2 * i], b[2 * i + 1]])))
    return symbols


def detect(r):
    bits = []
    for z in r:
        bits.append(0 if z.real > 0 else 1)
        bits.append(0 if z.imag > 0 else 1)
    return bits


def sync(mf, b_train, Q, t_start, t_end):
    c = np.array(qpsk(b_train))
    best, best_t = -1, None
    t = t_start
    while t <= t_end:
        M = abs(np.sum(np.conj(mf[t : t + Q * len(c) : Q]) * c))
        if M >= best:
            best, best_t = M, t
        t += 1
    return best_t


def phase_estimation(r, b_train):
    c = np.array(qpsk(b_train))
    r = r[: len(c)]
    r /= np.mean(abs(r))
    errors = []
    for degrees in range(360):
        errors.append(np.sum(abs(r - c * cmath.exp(1j * math.radians(degrees))) ** 2))
    return math.radians(errors.index(min(errors)))


print(qpsk([0, 1]), detect([3 - 0.2j]))
