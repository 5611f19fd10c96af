import math

import numpy as np
from scipy.fft import fft, ifft
from scipy.signal import freqz


def bank_modulate(P, N):
    s = []
    for row in P:
        for n in range(2 * N):
            total = 0
            for k in range(1, N):
                total += row[k - 1].real * math.cos(math.pi * k * n / N)
                total += row[k - 1].imag * math.sin(math.pi * k * n / N)
            s.append(total)
    return s


def bank_demodulate(r, N):
    P = []
    for i in range(int(len(r) / (2 * N))):
        row = []
        for k in range(1, N):
            a = sum(r[2 * N * i + n] * math.cos(math.pi * k * n / N) for n in range(2 * N))
            b = sum(r[2 * N * i + n] * math.sin(math.pi * k * n / N) for n in range(2 * N))
            row.append(complex(a / N, b / N))
        P.append(row)
    return P


def ofdm_modulate(P, N):
    s = np.array([])
    for row in P:
        X = [0] + list(row) + [0] + [np.conj(x) for x in row[::-1]]
        # the transform written out, so a little imaginary rounding stays
        n = np.arange(2 * N)
        s = np.append(s, np.exp(2j * np.pi * np.outer(n, n) / (2 * N)) @ X / (2 * N))
    return s


def ofdm_demodulate(r, N):
    rows = []
    while len(r) > 0:
        rows.append(fft(r[: 2 * N])[1:N])
        r = r[2 * N :]
    return rows


def add_prefix(s, N, G):
    out = []
    for i in range(int(len(s) / (2 * N))):
        symbol = list(s[2 * N * i : 2 * N * (i + 1)])
        out += symbol[2 * N - G :] + symbol
    return np.array([out]).T


def remove_prefix(r, N, G):
    return [r[i] for i in range(len(r)) if i % (2 * N + G) >= G]


def equalize(P_hat, h, N):
    P_hat = np.asarray(P_hat, dtype=complex)
    w, H = freqz(h, 1, worN=[math.pi * k / N for k in range(N)])
    for k in range(1, N):
        P_hat[:, k - 1] /= H[k]
    return P_hat


test = np.array([[6 + 2j]])
print(bank_modulate(test, 2), ofdm_modulate(test, 2), ifft([0, 6 + 2j, 0, 6 - 2j]))
