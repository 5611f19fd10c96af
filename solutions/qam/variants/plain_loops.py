"""Dictionaries, loops and the standard library: Box-Muller noise and a bisection."""

import math
import random

AXIS = {
    1: ["1", "0"],
    2: ["00", "01", "11", "10"],
    3: ["000", "001", "011", "010", "110", "111", "101", "100"],
}


def width_of(M):
    return max(1, int(math.log2(M)) // 2)


def qam_map(bits, M, E=1.0):
    width = width_of(M)
    levels = []
    for i in range(0, len(bits), width):
        label = "".join(str(bit) for bit in bits[i : i + width])
        levels.append((2 * AXIS[width].index(label) - (2**width - 1)) * E)
    if M == 2:
        return levels
    return [complex(levels[i], levels[i + 1]) for i in range(0, len(levels), 2)]


def qam_demap(p, M, E=1.0):
    width = width_of(M)
    bits = []
    for symbol in p:
        for part in [symbol.real] if M == 2 else [symbol.real, symbol.imag]:
            index = round((part / E + 2**width - 1) / 2)
            for bit in AXIS[width][min(max(index, 0), 2**width - 1)]:
                bits.append(int(bit))
    return bits


def qam_modulate(p, k, N):
    w = 2 * math.pi * k / (2 * N)
    s = []
    for symbol in p:
        for n in range(2 * N):
            s.append(symbol.real * math.cos(w * n) + symbol.imag * math.sin(w * n))
    return s


def qam_demodulate(r, k, N):
    w = 2 * math.pi * k / (2 * N)
    estimates = []
    for start in range(0, len(r), 2 * N):
        a = b = 0
        for n in range(2 * N):
            a += r[start + n] * math.cos(w * n)
            b += r[start + n] * math.sin(w * n)
        estimates.append(complex(a, b) / N)
    return estimates


def awgn(variance, mean, R):
    samples = []
    while len(samples) < R:
        radius = math.sqrt(-2 * variance * math.log(1 - random.random()))
        angle = 2 * math.pi * random.random()
        samples.append(mean + radius * math.cos(angle))
        samples.append(mean + radius * math.sin(angle))
    return samples[:R]


def snr_for_ber(M, N, ber=1e-3):
    low, high = -60, 60
    for _ in range(30):
        middle = (low + high) / 2
        esn0 = N / 2 * 10 ** (middle / 10)
        if M == 2:
            rate = math.erfc(math.sqrt(esn0)) / 2
        else:
            rate = 2 / math.log2(M) * (1 - M**-0.5) * math.erfc(math.sqrt(1.5 * esn0 / (M - 1)))
        if rate > ber:
            low = middle
        else:
            high = middle
    return low
