"""Lists, loops and the standard library, with every DFT written out."""

import cmath
import math


def bank_modulate(P, N):
    s = []
    for row in P:
        for n in range(2 * N):
            total = 0
            for k in range(1, N):
                w = 2 * math.pi * k / (2 * N)
                total += row[k - 1].real * math.cos(w * n) + row[k - 1].imag * math.sin(w * n)
            s.append(total)
    return s


def bank_demodulate(r, N):
    P = []
    for start in range(0, len(r), 2 * N):
        row = []
        for k in range(1, N):
            a = b = 0
            for n in range(2 * N):
                a += r[start + n] * math.cos(math.pi * k * n / N)
                b += r[start + n] * math.sin(math.pi * k * n / N)
            row.append(complex(a / N, b / N))
        P.append(row)
    return P


def dft(x, k, N):
    total = 0
    for n in range(len(x)):
        total += x[n] * cmath.exp(-1j * math.pi * k * n / N)
    return total


def ofdm_modulate(P, N):
    s = []
    for row in P:
        X = [0] * (2 * N)
        for k in range(1, N):
            X[k] = complex(row[k - 1])
            X[2 * N - k] = X[k].conjugate()
        for n in range(2 * N):
            s.append(dft(X, -n, N) / (2 * N))
    return s


def ofdm_demodulate(r, N):
    r = list(map(float, r))
    return [[dft(r[i : i + 2 * N], k, N) for k in range(1, N)] for i in range(0, len(r), 2 * N)]


def add_prefix(s, N, G):
    out = []
    for start in range(0, len(s), 2 * N):
        for n in range(-G, 2 * N):
            out.append(s[start + n % (2 * N)])
    return out


def remove_prefix(r, N, G):
    return [r[n] for n in range(len(r)) if n % (2 * N + G) >= G]


def equalize(P_hat, h, N):
    H = [dft(h, k, N) for k in range(1, N)]
    return [[row[k] / H[k] for k in range(N - 1)] for row in P_hat]
