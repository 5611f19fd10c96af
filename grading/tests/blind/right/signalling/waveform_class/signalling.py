"""No NumPy: a small inner-product class, a threshold receiver, and lists as results."""

import math


class Space:
    def __init__(self, ts):
        self.ts = ts

    def dot(self, x, y):
        return self.ts * math.fsum(a * b for a, b in zip(x, y))

    def energy(self, x):
        return self.dot(x, x)


def minus(x, y, factor=1):
    return [a - factor * b for a, b in zip(x, y)]


def symbols(r, n):
    return [r[i : i + n] for i in range(0, len(r), n)]


def tail(x):
    return math.erfc(x / math.sqrt(2)) / 2


def gram_schmidt(signals, ts):
    space, basis = Space(ts), []
    for rest in signals:
        for phi in basis + basis:  # The second pass removes what rounding has left.
            rest = minus(rest, phi, space.dot(rest, phi))
        size = math.sqrt(space.energy(rest))
        if size > 1e-6:
            basis.append([value / size for value in rest])
    return basis, [[space.dot(s, phi) for phi in basis] for s in signals]


def power_efficiency(s0, s1, ts):
    energy = Space(ts).energy
    return energy(minus(s0, s1)) / ((energy(s0) + energy(s1)) / 2)


def binary_detect(r, s0, s1, ts, N0, p0=0.5):
    space, direction = Space(ts), minus(s1, s0)
    threshold = (space.energy(s1) - space.energy(s0) + N0 * math.log(p0 / (1 - p0))) / 2
    return [int(space.dot(x, direction) >= threshold) for x in symbols(r, len(s0))]


def binary_error_probability(s0, s1, ts, N0, p0=0.5):
    d, sigma = math.sqrt(Space(ts).energy(minus(s0, s1))), math.sqrt(N0 / 2)
    a = d / 2 + sigma**2 / d * math.log(p0 / (1 - p0))
    return p0 * tail(a / sigma) + (1 - p0) * tail((d - a) / sigma)


def waveforms(fc, Ts, ts):
    angles = [math.tau * fc * n * ts for n in range(round(Ts / ts))]
    return {
        (1, 0): [-math.sin(angle) for angle in angles],
        (1, 1): [-math.cos(angle) for angle in angles],
        (0, 1): [math.sin(angle) for angle in angles],
        (0, 0): [math.cos(angle) for angle in angles],
    }


def passband_qpsk(bits, Es, fc, Ts, ts):
    table = waveforms(fc, Ts, ts)
    scale = math.sqrt(Es / Space(ts).energy(table[0, 0]))
    return [scale * value for pair in symbols(bits, 2) for value in table[tuple(pair)]]


def passband_qpsk_detect(r, fc, Ts, ts):
    space, table, bits = Space(ts), waveforms(fc, Ts, ts), []
    for x in symbols(r, round(Ts / ts)):
        bits += max(table, key=lambda pair: space.dot(x, table[pair]))
    return bits


def qpsk_error_rates(EbN0_db):
    q = tail(math.sqrt(2 * 10 ** (EbN0_db / 10)))
    return q, 2 * q - q * q
