"""psd: corrects for the Hann window with the square of its mean, not the mean of its square, so
the density is 1.5 times too high."""

import numpy as np


def psd(x, Q):
    n = 256
    window = np.hanning(n)
    pieces = np.array([x[i : i + n] * window for i in range(0, len(x) - n + 1, n // 2)])
    S = np.mean(np.abs(np.fft.fft(pieces)) ** 2, axis=0) / (n * Q * np.mean(window) ** 2)
    return np.fft.fftshift(np.fft.fftfreq(n, 1 / Q)), np.fft.fftshift(S)
