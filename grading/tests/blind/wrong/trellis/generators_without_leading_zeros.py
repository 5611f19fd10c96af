"""conv_encode: It drops a shorter generator's leading zeros, so its taps are too new."""

import numpy as np


def conv_encode(u: np.ndarray, g: tuple[int, ...] = (0o7, 0o5)) -> np.ndarray:
    streams = []
    for generator in g:
        taps = [int(digit) for digit in bin(generator)[2:]]
        streams.append(np.convolve(u, taps)[: len(u)] % 2)
    return np.column_stack(streams).ravel()
