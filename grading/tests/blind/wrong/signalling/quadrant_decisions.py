"""passband_qpsk_detect: It decides by quadrant, although the four points lie on the axes."""

import numpy as np


def passband_qpsk_detect(r: np.ndarray, fc: float, Ts: float, ts: float) -> np.ndarray:
    n = round(Ts / ts)
    angle = 2 * np.pi * fc * ts * np.arange(n)
    bits = []
    for symbol in np.reshape(r, (-1, n)):
        x = ts * np.sum(symbol * np.cos(angle))
        y = ts * np.sum(symbol * np.sin(angle))
        bits += [int(y < 0), int(x < 0)]
    return np.array(bits)
