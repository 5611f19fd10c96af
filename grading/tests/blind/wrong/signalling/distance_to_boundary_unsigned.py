"""binary_error_probability: takes each point's distance to the boundary without its sign, which
fails when a strong prior pushes the boundary past the rarer point."""

import math


def _q(x):
    return math.erfc(x / math.sqrt(2)) / 2


def binary_error_probability(s0, s1, ts, N0, p0=0.5):
    d = math.sqrt(ts * sum((s0 - s1) ** 2))
    sigma = math.sqrt(N0 / 2)
    boundary = d / 2 + N0 / (2 * d) * math.log(p0 / (1 - p0))
    return p0 * _q(abs(boundary) / sigma) + (1 - p0) * _q(abs(d - boundary) / sigma)
