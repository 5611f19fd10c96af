"""tcm_encode: overwrites v[n−1] before moving it to v[n−2], so both hold the latest bit."""

import cmath


def tcm_encode(bits):
    v1 = v2 = 0
    symbols = []
    for u, v in zip(bits[0::2], bits[1::2]):
        m = 4 * u + 2 * (v ^ v2) + v1
        symbols.append(cmath.exp(2j * cmath.pi * m / 8))
        v1 = v
        v2 = v1
    return symbols
