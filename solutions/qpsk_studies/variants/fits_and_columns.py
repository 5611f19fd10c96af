"""A lag window, a straight line fitted to the phase, a table learnt from dqpsk, and columns."""

import numpy as np
from scipy.special import erfc

TABLE = np.array([1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j])


def ber_theory(snr, turn=0.0):
    root = np.sqrt(10 ** (np.atleast_1d(snr) / 10) * 2)
    return (erfc(root * np.sin(np.pi / 4 - turn)) + erfc(root * np.sin(np.pi / 4 + turn))) / 4


def psd(x, rate):
    lags = np.arange(-60, 61)
    correlation = np.fft.ifft(np.abs(np.fft.fft(x, 2 * len(x))) ** 2)[lags] / len(x)
    f = np.linspace(-0.5, 0.5, 129)
    S = np.exp(-2j * np.pi * np.outer(f, lags)) @ (correlation * np.hamming(121))
    return np.array([f * rate, S.real / rate])


def eye_traces(y, rate, first, count):
    return np.stack([y[first + k :: rate][:count] for k in range(-rate, rate + 1)], axis=1)


def two_path(x, delay, gain):
    echo = np.roll(x, delay)
    echo[:delay] = 0
    return (x + gain * echo)[:, None]


def dqpsk(bits):
    steps = np.array([135, 225, 45, 315])[2 * bits[::2] + bits[1::2]]
    return np.exp(1j * np.radians(np.cumsum(np.append(17, steps))))[:, None]


def dqpsk_detect(r):
    pairs = np.array([[0, 0], [0, 1], [1, 0], [1, 1]])
    sent = dqpsk(pairs.ravel())[:, 0]
    match = np.outer(r[1:] * r[:-1].conj(), sent[:-1] / sent[1:]).real
    return pairs[match.argmax(axis=1)].astype(bool).reshape(-1, 1)


def track_phase(r, training):
    c, k = TABLE[2 * training[::2] + training[1::2]], np.arange(len(r))
    lines = np.fft.fft(-(r**4), 2**14)
    best = np.argmax(np.abs(lines))
    track = (np.angle(lines[best]) + 2 * np.pi * np.fft.fftfreq(2**14)[best] * k) / 4
    rest = np.angle(np.sum((r * np.exp(-1j * track))[: len(c)] / c))
    return (track + np.round(rest * 2 / np.pi) * np.pi / 2)[:, None]


def design_training(n):
    words = np.random.default_rng().integers(0, 4, (400, n // 2))
    lobes = np.abs(np.fft.ifft(np.abs(np.fft.fft(TABLE[words], n)) ** 2))[:, 1:]
    best = words[np.argmin(lobes.max(axis=1))]
    return np.column_stack([best // 2, best % 2]).reshape(-1, 1).astype(float)
