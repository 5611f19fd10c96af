"""Alaw: chooses the branch by x and not |x|, so every negative sample takes the straight line."""

from math import copysign, log


def Alaw(xmax, ymax, x, A):
    out = []
    for sample in x:
        u = abs(sample) / xmax
        curve = A * u if sample <= xmax / A else 1 + log(A * u)
        out.append(copysign(ymax * curve / (1 + log(A)), sample))
    return out
