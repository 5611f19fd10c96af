import math

import matplotlib.pyplot as plt
import numpy as np


def Q(x):
    return 0.5 - 0.5 * math.erf(x / math.sqrt(2))


def inner(x, y, ts):
    return ts * np.sum(x * y)


def gram_schmidt(signals, ts):
    original = signals.copy()
    basis = []
    for s in signals:
        for phi in basis:
            s -= inner(s, phi, ts) * phi
        energy = inner(s, s, ts)
        if energy > 1e-8:
            basis.append(s / math.sqrt(energy))
    basis = [-phi for phi in reversed(basis)]  # any orthonormal basis will do
    coords = [[inner(s, phi, ts) for phi in basis] for s in original]
    return [list(phi) for phi in basis], coords


def power_efficiency(s0, s1, ts):
    Eb = (inner(s0, s0, ts) + inner(s1, s1, ts)) / 2
    s0 = s0 - s1
    return inner(s0, s0, ts) / Eb


def binary_detect(r, s0, s1, ts, N0, p0=0.5):
    n = len(s0)
    bits = []
    for i in range(int(len(r) / n)):
        x = r[i * n : (i + 1) * n]
        ratio = np.exp((inner(x - s1, x - s1, ts) - inner(x - s0, x - s0, ts)) / N0)
        if p0 * ratio > 1 - p0:
            bits.append(0)
        else:
            bits.append(1)
    return bits


def binary_error_probability(s0, s1, ts, N0, p0=0.5):
    d = math.sqrt(inner(s0 - s1, s0 - s1, ts))
    sigma = math.sqrt(N0 / 2)
    a = d / 2 + N0 / (2 * d) * math.log(p0 / (1 - p0))
    return p0 * Q(a / sigma) + (1 - p0) * Q((d - a) / sigma)


def waves(fc, Ts, ts):
    t = np.arange(round(Ts / ts)) * ts
    c, s = np.cos(2 * math.pi * fc * t), np.sin(2 * math.pi * fc * t)
    return {(1, 0): -s, (1, 1): -c, (0, 1): s, (0, 0): c}


def passband_qpsk(bits, Es, fc, Ts, ts):
    w = waves(fc, Ts, ts)
    bits = list(bits)
    out = []
    while bits:
        pair = (bits.pop(0), bits.pop(0))
        out.extend(math.sqrt(2 * Es / Ts) * w[pair])
    return np.array(out).reshape(-1, 1)


def passband_qpsk_detect(r, fc, Ts, ts):
    w = waves(fc, Ts, ts)
    n = round(Ts / ts)
    bits = []
    while len(r) > 0:
        bits += max(w, key=lambda pair: inner(r[:n], w[pair], ts))
        r = r[n:]
    return bits


def qpsk_error_rates(EbN0_db):
    q = Q(math.sqrt(2 * 10 ** (EbN0_db / 10)))
    return [q, 1 - (1 - q) ** 2]


print(binary_error_probability(np.array([1.5, 0.5]), np.array([0.0, -2.0]), 0.5, 1.0, 0.25))
plt.plot(passband_qpsk([0, 0, 0, 1, 1, 1, 1, 0], 1, 2, 1, 1 / 32))
plt.show()
