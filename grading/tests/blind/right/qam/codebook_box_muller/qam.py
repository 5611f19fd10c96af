"""A dictionary of points with a shifted Gray code, Box-Muller noise and bisection, in lists."""

import math
import random


def codebook(M, E):
    if M == 2:
        return {(0,): complex(E), (1,): complex(-E)}
    side = math.isqrt(M)
    gray = [()]
    while len(gray) < side:
        gray = [g + (0,) for g in gray] + [g + (1,) for g in reversed(gray)]
    gray = gray[1:] + gray[:1]
    levels = [E * level for level in range(1 - side, side, 2)]
    return {q + i: complex(a, b) for i, a in zip(gray, levels) for q, b in zip(gray, levels)}


def qam_map(bits, M, E=1.0):
    book, m = codebook(M, E), round(math.log2(M))
    return [book[tuple(bits[i : i + m])] for i in range(0, len(bits), m)]


def qam_demap(p, M, E=1.0):
    book = codebook(M, E)
    bits = []
    for z in map(complex, p):
        bits.extend(min(book, key=lambda label: abs(z - book[label])))
    return bits


def carriers(k, N):
    return [(math.cos(math.pi * k * n / N), math.sin(math.pi * k * n / N)) for n in range(2 * N)]


def qam_modulate(p, k, N):
    waves = carriers(k, N)
    return [z.real * c + z.imag * s for z in map(complex, p) for c, s in waves]


def qam_demodulate(r, k, N):
    waves = carriers(k, N)
    estimates = []
    for start in range(0, len(r), 2 * N):
        a = b = 0.0
        for n, (c, s) in enumerate(waves):
            a += r[start + n] * c
            b += r[start + n] * s
        estimates.append(complex(a / N, b / N))
    return estimates


def awgn(variance, mean, R):
    samples = []
    while len(samples) < R:
        radius = math.sqrt(-2 * variance * math.log(1 - random.random()))
        angle = random.uniform(0, math.tau)
        samples += [mean + radius * math.cos(angle), mean + radius * math.sin(angle)]
    return samples[:R]


def snr_for_ber(M, N, ber=1e-3):
    low, high = -50.0, 50.0
    while high - low > 0.05:
        middle = (low + high) / 2
        esn0 = N / 2 * 10 ** (middle / 10)
        if M == 2:
            rate = math.erfc(math.sqrt(esn0)) / 2
        else:
            rate = 2 / math.log2(M) * (1 - M**-0.5) * math.erfc(math.sqrt(1.5 * esn0 / (M - 1)))
        low, high = (middle, high) if rate > ber else (low, middle)
    return (low + high) / 2
