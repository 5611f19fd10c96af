"""pampt: writes the raised cosine's limit at sinc(1/2*alpha), which Python reads as alpha/2."""

import numpy as np


def _rcf(x, a):
    if abs(1 - (2 * a * x) ** 2) < 1e-8:
        return np.pi / 4 * np.sinc(1 / 2 * a)
    return np.sinc(x) * np.cos(np.pi * a * x) / (1 - (2 * a * x) ** 2)


def _rrcf(x, a):
    if abs(x) < 1e-9:
        return 1 - a + 4 * a / np.pi
    if abs(1 - (4 * a * x) ** 2) < 1e-8:
        w = np.pi / (4 * a)
        return a / np.sqrt(2) * ((1 + 2 / np.pi) * np.sin(w) + (1 - 2 / np.pi) * np.cos(w))
    top = np.sin(np.pi * (1 - a) * x) + 4 * a * x * np.cos(np.pi * (1 + a) * x)
    return top / (np.pi * x * (1 - (4 * a * x) ** 2))


def pampt(sps, ptype, pparms=[]):
    half = {"rect": 0.5, "man": 0.5, "tri": 1}.get(ptype) or pparms[0]
    x = np.arange(np.ceil(-half * sps), np.ceil(half * sps)) / sps
    if ptype == "rect":
        return np.ones(len(x))
    if ptype == "man":
        return np.where(x < 0, -1.0, 1.0)
    if ptype == "tri":
        return 1 - np.abs(x)
    if ptype == "sinc":
        return np.sinc(x) * np.kaiser(len(x), pparms[1])
    shape = _rcf if ptype == "rcf" else _rrcf
    return np.array([shape(value, pparms[1]) for value in x])
