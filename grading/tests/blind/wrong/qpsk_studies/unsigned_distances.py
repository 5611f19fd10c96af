"""ber_theory: It takes the distances from the axes as magnitudes, where they must be signed."""

import cmath
import math


def ber_theory(EbN0_db: float, phase_error: float = 0.0) -> float:
    sigma = math.sqrt(1 / (4 * 10 ** (EbN0_db / 10)))
    symbol = cmath.rect(1, math.pi / 4 + phase_error)
    distances = [abs(symbol.real), abs(symbol.imag)]
    return sum(0.5 * math.erfc(a / sigma / math.sqrt(2)) for a in distances) / 2
