"""Branches, lists and the standard library. A tie goes away from zero."""

import math


def quan_uni(sig, q, L=None):
    out = []
    for value in sig:
        index = int(abs(value) / q)
        if L is not None and index > L // 2 - 1:
            index = L // 2 - 1
        level = (2 * index + 1) * q / 2
        out.append(level if value > 0 else -level)
    return out


def sign(value):
    return 1 if value >= 0 else -1


def ulaw(xmax, ymax, x, mu):
    return [sign(v) * ymax * math.log(1 + mu * abs(v) / xmax) / math.log(1 + mu) for v in x]


def inv_ulaw(xmax, ymax, y, mu):
    return [sign(v) * xmax / mu * (math.exp(abs(v) / ymax * math.log(1 + mu)) - 1) for v in y]


def Alaw(xmax, ymax, x, A):
    y = []
    for value in x:
        u = abs(value) / xmax
        if u <= 1 / A:
            y.append(sign(value) * ymax * A * u / (1 + math.log(A)))
        elif u <= 1:
            y.append(sign(value) * ymax * (1 + math.log(A * u)) / (1 + math.log(A)))
    return y


def inv_Alaw(xmax, ymax, y, A):
    x = []
    for value in y:
        v = abs(value) / ymax
        if v < 1 / (1 + math.log(A)):
            x.append(sign(value) * xmax * v * (1 + math.log(A)) / A)
        elif v <= 1:
            x.append(sign(value) * xmax * math.exp(v * (1 + math.log(A)) - 1) / A)
    return x


def sqnr_db(x, xq):
    signal = noise = 0
    for n in range(len(x)):
        signal += x[n] ** 2
        noise += (x[n] - xq[n]) ** 2
    return 10 * math.log10(signal / noise)
