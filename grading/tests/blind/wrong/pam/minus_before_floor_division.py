"""pampt: -width // 2 rounds down, so for an odd sps rect and man start a sample too early."""

import math
from collections.abc import Sequence

import numpy as np


def _sinc(x):
    return 1.0 if x == 0 else math.sin(math.pi * x) / (math.pi * x)


def _value(x, ptype, pparms):
    if ptype == "rect":
        return 1.0
    if ptype == "man":
        return -1.0 if x < 0 else 1.0
    if ptype == "tri":
        return 1 - abs(x)
    k, a = pparms
    if ptype == "sinc":
        return _sinc(x) * float(np.i0(a * math.sqrt(1 - (x / k) ** 2)) / np.i0(a))
    if ptype == "rcf":
        if abs(abs(2 * a * x) - 1) < 1e-8:
            return math.pi / 4 * _sinc(1 / (2 * a))
        return _sinc(x) * math.cos(math.pi * a * x) / (1 - (2 * a * x) ** 2)
    if x == 0:
        return 1 - a + 4 * a / math.pi
    if abs(abs(4 * a * x) - 1) < 1e-8:
        w = math.pi / (4 * a)
        both = (1 + 2 / math.pi) * math.sin(w) + (1 - 2 / math.pi) * math.cos(w)
        return a / math.sqrt(2) * both
    top = math.sin(math.pi * (1 - a) * x) + 4 * a * x * math.cos(math.pi * (1 + a) * x)
    return top / (math.pi * x * (1 - (4 * a * x) ** 2))


def pampt(sps: float, ptype: str, pparms: Sequence[float] = []) -> np.ndarray:
    if ptype in ("rect", "man"):
        width = int(sps)
    elif ptype == "tri":
        width = int(2 * sps)
    else:
        width = int(2 * pparms[0] * sps)
    first = -width // 2
    return np.array([_value(n / sps, ptype, pparms) for n in range(first, first + width)])
