"""A basis from the SVD, log-likelihoods from SciPy, an FFT receiver, and columns as results."""

import numpy as np
from scipy.spatial.distance import cdist
from scipy.stats import norm

PAIRS = np.array([[0, 0], [0, 1], [1, 1], [1, 0]])


def gram_schmidt(signals, ts):
    U, sizes, V = np.linalg.svd(signals * np.sqrt(ts), full_matrices=False)
    keep = sizes > 1e-8
    return V[keep] / np.sqrt(ts), (U * sizes)[:, keep]


def power_efficiency(s0, s1, ts):
    return 2 - 4 * (s0 @ s1) / (s0 @ s0 + s1 @ s1)


def binary_detect(r, s0, s1, ts, N0, p0=0.5):
    distances = ts * cdist(np.reshape(r, (-1, len(s0))), [s0, s1], "sqeuclidean")
    return np.argmax(np.log([p0, 1 - p0]) - distances / N0, axis=1)[:, None]


def binary_error_probability(s0, s1, ts, N0, p0=0.5):
    mean = ts * np.sum((s0 - s1) ** 2) / N0
    threshold, spread = np.log((1 - p0) / p0), np.sqrt(2 * mean)
    return p0 * norm.cdf(threshold, mean, spread) + (1 - p0) * norm.sf(threshold, -mean, spread)


def passband_qpsk(bits, Es, fc, Ts, ts):
    n = int(np.rint(Ts / ts))
    quarters = np.repeat(2 * bits[::2] + (bits[::2] ^ bits[1::2]), n)
    t = ts * np.arange(len(quarters))
    return np.sqrt(2 * Es / Ts) * np.cos(2 * np.pi * fc * t - np.pi / 2 * quarters)[:, None]


def passband_qpsk_detect(r, fc, Ts, ts):
    line = np.fft.fft(np.reshape(r, (-1, int(np.rint(Ts / ts)))))[:, int(np.rint(fc * Ts))]
    return PAIRS[np.rint(-np.angle(line) / (np.pi / 2)).astype(int) % 4].reshape(-1, 1)


def qpsk_error_rates(EbN0_db):
    q = norm.sf(np.sqrt(2) * 10 ** (EbN0_db / 20))
    return np.array([q, 1 - (1 - q) ** 2])
