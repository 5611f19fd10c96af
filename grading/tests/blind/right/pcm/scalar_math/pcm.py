"""One sample at a time with the math module, lists as results, and thresholds rounded down."""

import math


def quan_uni(sig, q, L=None):
    out = []
    for x in sig:
        step = math.ceil(x / q)
        if L is not None:
            step = max(1 - L // 2, min(L // 2, step))
        out.append((step - 0.5) * q)
    return out


def odd_curve(curve, values, size_in, size_out):
    return [math.copysign(size_out * curve(abs(v) / size_in), v) for v in values]


def ulaw(xmax, ymax, x, mu):
    return odd_curve(lambda u: math.log(1 + mu * u, 1 + mu), x, xmax, ymax)


def inv_ulaw(xmax, ymax, y, mu):
    return odd_curve(lambda v: ((1 + mu) ** v - 1) / mu, y, ymax, xmax)


def Alaw(xmax, ymax, x, A):
    def compress(u):
        if A * u < 1:
            return A * u / (1 + math.log(A))
        return (1 + math.log(A * u)) / (1 + math.log(A))

    return odd_curve(compress, x, xmax, ymax)


def inv_Alaw(xmax, ymax, y, A):
    def expand(v):
        w = v * (1 + math.log(A))
        return w / A if w < 1 else math.exp(w - 1) / A

    return odd_curve(expand, y, ymax, xmax)


def sqnr_db(x, xq):
    return 20 * math.log10(math.hypot(*x) / math.dist(x, xq))
