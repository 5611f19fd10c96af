from math import ceil, cos, pi, sin, sqrt

from filtspecs import sinc


def bessel(x):
    total = term = 1.0
    for n in range(1, 20):
        term *= (x / (2 * n)) ** 2
        total += term
    return total


def width(ptype, pparms):
    if ptype in ("rect", "man"):
        return 0.5
    return 1 if ptype == "tri" else pparms[0]


def value(x, ptype, pparms):
    if ptype == "rect":
        return 1
    if ptype == "man":
        return -1 if x < 0 else 1
    if ptype == "tri":
        return 1 - abs(x)
    k, a = pparms
    if ptype == "sinc":
        return sinc(x) * bessel(a * sqrt(1 - (x / k) ** 2)) / bessel(a)
    if ptype == "rcf":
        if abs(abs(2 * a * x) - 1) < 1e-9:
            return pi / 4 * sinc(x)
        return sinc(x) * cos(pi * a * x) / (1 - (2 * a * x) ** 2)
    if x == 0:
        return 1 - a + 4 * a / pi
    if abs(abs(4 * a * x) - 1) < 1e-9:
        return a / sqrt(2) * ((1 + 2 / pi) * sin(pi / 4 / a) + (1 - 2 / pi) * cos(pi / 4 / a))
    top = sin(pi * (1 - a) * x) + 4 * a * x * cos(pi * (1 + a) * x)
    return top / (pi * x * (1 - (4 * a * x) ** 2))


def pampt(sps, ptype, pparms=[]):
    reach = width(ptype, pparms) * sps
    return [value(n / sps, ptype, pparms) for n in range(ceil(-reach), ceil(reach))]


def pamhRt(sps, ptype, pparms=[]):
    p = pampt(sps, ptype, pparms)
    energy = sum(x * x for x in p)
    return [x / energy for x in reversed(p)]
