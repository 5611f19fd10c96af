"""Every function works on coordinates or calls an earlier one, and changes its arguments."""

import numpy as np
from scipy import special

LABELS = [(0, 0), (0, 1), (1, 0), (1, 1)]


def gram_schmidt(waves, step):
    original, basis = waves.copy(), []
    for n in reversed(range(len(waves))):
        energy = step * np.sum(waves[n] ** 2)
        if not np.isclose(energy, 0):
            basis.append(-waves[n] / energy**0.5)
            waves -= np.outer(step * waves @ basis[-1], basis[-1])
    return [np.array(basis), step * original @ np.array(basis).T]


def power_efficiency(a, b, step):
    _, points = gram_schmidt(np.array([a, b]), step)
    return np.sum(np.diff(points, axis=0) ** 2) / np.mean(np.sum(points**2, axis=1))


def binary_detect(received, a, b, step, density, prior=0.5):
    basis, points = gram_schmidt(np.array([a, b]), step)
    seen = step * received.reshape(-1, len(a)) @ basis.T
    distances = np.sum((seen[:, None] - points) ** 2, axis=2)
    return tuple(np.argmin(distances / density - np.log([prior, 1 - prior]), axis=1))


def binary_error_probability(a, b, step, density, prior=0.5):
    root = np.sqrt(power_efficiency(a, b, step) * step * (a @ a + b @ b) / 2 / density)
    return sum(
        p * special.erfc((root + special.logit(p) / root) / 2) / 2 for p in (prior, 1 - prior)
    )


def passband_qpsk(bits, energy, carrier, period, step):
    turn = np.exp(2j * np.pi * carrier * step * np.arange(round(period / step)))
    table = dict(zip(LABELS, [turn.real, turn.imag, -turn.imag, -turn.real]))
    wave = np.concatenate([table[tuple(pair)] for pair in bits.reshape(-1, 2)])
    return wave * np.sqrt(energy / (step * np.sum(turn.real**2)))


def passband_qpsk_detect(received, carrier, period, step):
    print("detecting", len(received), "samples")
    waves = np.reshape(passband_qpsk(np.ravel(LABELS), 1, carrier, period, step), (4, -1))
    best = np.argmax(waves @ received.reshape(-1, waves.shape[1]).T, axis=0)
    return [bit for n in best for bit in LABELS[n]]


def qpsk_error_rates(db):
    q = binary_error_probability(np.ones(1), -np.ones(1), 1.0, 10 ** (-db / 10))
    return q, q * (2 - q)
