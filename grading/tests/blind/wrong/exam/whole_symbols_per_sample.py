"""pcm_bandwidth: It rounds up to whole symbols a sample, though samples may share a symbol."""

import math


def pcm_bandwidth(fs: float, bits: int, M: int) -> float:
    symbols_per_sample = math.ceil(bits / math.log2(M))
    baud = fs * symbols_per_sample
    return baud / 2
