from math import ceil, cos, pi, sin, sqrt

import numpy as np


def value(x, ptype, pparms):
    if ptype == "rect":
        return 1
    if ptype == "man":
        return -1 if x < 0 else 1
    if ptype == "tri":
        return 1 - abs(x)
    if ptype == "sinc":
        return np.sinc(x)
    a = pparms[1]
    if ptype == "rcf":
        if abs(1 - (2 * a * x) ** 2) < 1e-7:
            return pi / 4 * np.sinc(1 / (2 * a))
        return np.sinc(x) * cos(pi * a * x) / (1 - (2 * a * x) ** 2)
    if x == 0:
        return 1 - a + 4 * a / pi
    if abs(1 - (4 * a * x) ** 2) < 1e-7:
        return a / sqrt(2) * ((1 + 2 / pi) * sin(pi / 4 / a) + (1 - 2 / pi) * cos(pi / 4 / a))
    top = sin(pi * (1 - a) * x) + 4 * a * x * cos(pi * (1 + a) * x)
    return top / (pi * x * (1 - (4 * a * x) ** 2))


def pampt(sps, ptype, pparms=[]):
    if ptype == "rect" or ptype == "man":
        k = 0.5
    elif ptype == "tri":
        k = 1
    else:
        k = pparms[0]
    p = []
    for n in range(ceil(-k * sps - 1e-9), ceil(k * sps - 1e-9)):
        p.append(value(n / sps, ptype, pparms))
    if ptype == "sinc":
        p = list(p * np.kaiser(len(p), pparms[1]))
    return p


def pamhRt(sps, ptype, pparms=[]):
    p = list(pampt(sps, ptype, pparms))
    energy = sum(x**2 for x in p)
    p.reverse()
    return [x / energy for x in p]


print(pampt(4, "tri"))
