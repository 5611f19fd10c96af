"""pcm_bandwidth: rounds the symbols of a sample up, although a symbol may span two samples."""

from math import ceil, log2


def pcm_bandwidth(fs, bits, M):
    symbols_per_sample = ceil(bits / log2(M))
    return fs * symbols_per_sample / 2
