"""A basis from eigenvectors, filters in place of correlators, and columns for rows."""

import numpy as np
from scipy.special import ndtr


def gram_schmidt(signals, ts):
    values, vectors = np.linalg.eigh(ts * signals @ signals.T)
    kept = values > 1e-11 * values.max()
    roots = np.sqrt(values[kept])
    return (vectors[:, kept] / roots).T @ signals, vectors[:, kept] * roots


def power_efficiency(s0, s1, ts):
    return np.array([2 - 4 * (s0 @ s1) / (s0 @ s0 + s1 @ s1)])


def filtered(r, pulse):
    return np.convolve(r, pulse[::-1])[len(pulse) - 1 :: len(pulse)]


def binary_detect(r, s0, s1, ts, N0, p0=0.5):
    metrics = [
        ts * (filtered(r, s) - s @ s / 2) + N0 / 2 * np.log(p) for s, p in ((s0, p0), (s1, 1 - p0))
    ]
    return np.argmax(metrics, axis=0).astype(float)[:, None]


def binary_error_probability(s0, s1, ts, N0, p0=0.5):
    mean0, mean1 = ts * s0 @ (s1 - s0), ts * s1 @ (s1 - s0)
    sigma = np.sqrt(N0 / 2 * (mean1 - mean0))
    threshold = (mean0 + mean1) / 2 + N0 / 2 * np.log(p0 / (1 - p0))
    return p0 * (1 - ndtr((threshold - mean0) / sigma)) + (1 - p0) * ndtr(
        (threshold - mean1) / sigma
    )


def passband_qpsk(bits, Es, fc, Ts, ts):
    phases = np.array([0, -0.5, 0.5, 1])[2 * bits[::2] + bits[1::2]] * np.pi
    phases = np.repeat(phases, int(Ts / ts + 0.5))
    t = ts * np.arange(len(phases))
    return (np.sqrt(2 * Es / Ts) * np.cos(2 * np.pi * fc * t + phases))[:, None]


def passband_qpsk_detect(r, fc, Ts, ts):
    t = np.linspace(0, Ts, int(Ts / ts + 0.5), endpoint=False)
    x, y = filtered(r, np.cos(2 * np.pi * fc * t)), filtered(r, np.sin(2 * np.pi * fc * t))
    return np.column_stack([x + y < 0, y > x]).reshape(-1, 1)


def qpsk_error_rates(EbN0_db):
    right = ndtr(np.sqrt(2) * 10 ** (EbN0_db / 20))
    return np.array([1 - right, 1 - right**2])
