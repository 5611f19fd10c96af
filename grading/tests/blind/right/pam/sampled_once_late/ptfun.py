"""One sample at a time, with the limits from the table and np.kaiser as the window."""

from math import ceil, cos, pi, sin, sqrt

import numpy as np


def rcf(x, a):
    if abs(2 * a * abs(x) - 1) < 1e-8:
        return pi / 4 * np.sinc(1 / (2 * a))
    return np.sinc(x) * cos(pi * a * x) / (1 - (2 * a * x) ** 2)


def rrcf(x, a):
    if x == 0:
        return 1 - a + 4 * a / pi
    if abs(4 * a * abs(x) - 1) < 1e-8:
        return a / sqrt(2) * ((1 + 2 / pi) * sin(pi / 4 / a) + (1 - 2 / pi) * cos(pi / 4 / a))
    top = sin(pi * (1 - a) * x) + 4 * a * x * cos(pi * (1 + a) * x)
    return top / (pi * x * (1 - (4 * a * x) ** 2))


def pampt(sps, ptype, pparms=[]):
    def times(half):
        return [n / sps for n in range(ceil(-half * sps - 1e-9), ceil(half * sps - 1e-9))]

    if ptype == "rect":
        return [1 for _ in times(0.5)]
    if ptype == "man":
        return [-1 if x < 0 else 1 for x in times(0.5)]
    if ptype == "tri":
        return [1 - abs(x) for x in times(1)]
    xs = times(pparms[0])
    if ptype == "sinc":
        return list(np.sinc(xs) * np.kaiser(len(xs), pparms[1]))
    return [(rcf if ptype == "rcf" else rrcf)(x, pparms[1]) for x in xs]


def pamhRt(sps, ptype, pparms=[]):
    p = pampt(sps, ptype, pparms)
    energy = sum(value**2 for value in p)
    return [value / energy for value in reversed(p)]
