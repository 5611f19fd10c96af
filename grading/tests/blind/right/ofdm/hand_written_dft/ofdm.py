"""No NumPy: a DFT by its sum, nested lists, and rounding errors left in the imaginary parts."""

import cmath
import math


def pieces(x, size):
    return [list(x[i : i + size]) for i in range(0, len(x), size)]


def dft_bin(x, k, N):
    return sum(value * cmath.exp(-1j * math.pi * k * n / N) for n, value in enumerate(x))


def bank_modulate(P, N):
    s = []
    for row in P:
        for n in range(2 * N):
            total = 0.0
            for k, z in enumerate(row, 1):
                angle = math.pi * k * n / N
                total += z.real * math.cos(angle) + z.imag * math.sin(angle)
            s.append(total)
    return s


def bank_demodulate(r, N):
    return [[dft_bin(x, -k, N) / N for k in range(1, N)] for x in pieces(r, 2 * N)]


def ofdm_modulate(P, N):
    s = []
    for row in P:
        X = [0, *row, 0, *(z.conjugate() for z in reversed(row))]
        s += [dft_bin(X, -n, N) / (2 * N) for n in range(2 * N)]
    return s


def ofdm_demodulate(r, N):
    return [[dft_bin(x, k, N) for k in range(1, N)] for x in pieces(r, 2 * N)]


def add_prefix(s, N, G):
    return [x[n] for x in pieces(s, 2 * N) for n in range(-G, 2 * N)]


def remove_prefix(r, N, G):
    return [value for n, value in enumerate(r) if n % (2 * N + G) >= G]


def equalize(P_hat, h, N):
    H = [dft_bin(h, k, N) for k in range(1, N)]
    return [[z / gain for z, gain in zip(row, H)] for row in P_hat]
