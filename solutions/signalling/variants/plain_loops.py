"""Lists, loops and the standard library. The receivers compare distances."""

import math


def inner(x, y, ts):
    total = 0.0
    for a, b in zip(x, y):
        total += a * b
    return total * ts


def squared_distance(x, y, ts):
    difference = [a - b for a, b in zip(x, y)]
    return inner(difference, difference, ts)


def Q(x):
    return 0.5 * math.erfc(x / math.sqrt(2))


def gram_schmidt(signals, ts):
    basis = []
    for signal in signals:
        rest = list(signal)
        for phi in basis:
            c = inner(rest, phi, ts)
            rest = [a - c * b for a, b in zip(rest, phi)]
        norm = math.sqrt(inner(rest, rest, ts))
        if norm > 1e-9:
            basis.append([a / norm for a in rest])
    return basis, [[inner(signal, phi, ts) for phi in basis] for signal in signals]


def power_efficiency(s0, s1, ts):
    return squared_distance(s0, s1, ts) / ((inner(s0, s0, ts) + inner(s1, s1, ts)) / 2)


def binary_detect(r, s0, s1, ts, N0, p0=0.5):
    bits, r, s0, s1 = [], r.tolist(), s0.tolist(), s1.tolist()
    for start in range(0, len(r), len(s0)):
        symbol = r[start : start + len(s0)]
        cost0 = squared_distance(symbol, s0, ts) - N0 * math.log(p0)
        cost1 = squared_distance(symbol, s1, ts) - N0 * math.log(1 - p0)
        bits.append(cost1 <= cost0)
    return bits


def binary_error_probability(s0, s1, ts, N0, p0=0.5):
    d2 = squared_distance(s0, s1, ts)
    shift = N0 * math.log(p0 / (1 - p0))
    spread = math.sqrt(2 * N0 * d2)
    return p0 * Q((d2 + shift) / spread) + (1 - p0) * Q((d2 - shift) / spread)


def passband_qpsk(bits, Es, fc, Ts, ts):
    samples = []
    for k in range(0, len(bits), 2):
        wave = math.cos if bits[k] == bits[k + 1] else math.sin
        height = math.sqrt(2 * Es / Ts) * (-1 if bits[k] else 1)
        for _ in range(round(Ts / ts)):
            samples.append(height * wave(2 * math.pi * fc * len(samples) * ts))
    return samples


def passband_qpsk_detect(r, fc, Ts, ts):
    bits, n = [], round(Ts / ts)
    for start in range(0, len(r), n):
        x = y = 0.0
        for k in range(start, start + n):
            x += r[k] * math.cos(2 * math.pi * fc * k * ts)
            y += r[k] * math.sin(2 * math.pi * fc * k * ts)
        if abs(x) > abs(y):
            bits += [0, 0] if x > 0 else [1, 1]
        else:
            bits += [0, 1] if y > 0 else [1, 0]
    return bits


def qpsk_error_rates(EbN0_db):
    q = Q(math.sqrt(2 * 10 ** (EbN0_db / 10)))
    return [q, 2 * q - q * q]
