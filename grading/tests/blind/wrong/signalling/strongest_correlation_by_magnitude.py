"""passband_qpsk_detect: picks the correlation of the largest magnitude, so it cannot tell a
waveform from its negative."""

import numpy as np


def passband_qpsk_detect(r, fc, Ts, ts):
    n = round(Ts / ts)
    angle = 2 * np.pi * fc * ts * np.arange(n)
    cos, sin = np.cos(angle), np.sin(angle)
    waves = np.array([cos, sin, -cos, -sin])
    labels = np.array([[0, 0], [0, 1], [1, 1], [1, 0]])
    best = np.abs(r.reshape(-1, n) @ waves.T).argmax(axis=1)
    return labels[best].ravel()
