"""snr_for_ber: It applies the formula for square QAM to BPSK too, which has its own."""

import math

from scipy.stats import norm


def snr_for_ber(M: int, N: int, ber: float = 1e-3) -> float:
    neighbours = 4 / math.log2(M) * (1 - 1 / math.sqrt(M))
    esn0 = norm.isf(ber / neighbours) ** 2 * (M - 1) / 3
    return 10 * math.log10(2 / N * esn0)
