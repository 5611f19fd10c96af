"""A Gray code that is not the reflected one, Q first and interleaved, columns, and the FFT."""

import numpy as np
from theory import error_rate

CODES = {4: [1, 0], 16: [1, 3, 2, 0], 64: [0, 1, 3, 2, 6, 4, 5, 7]}


def qam_map(bits, M, E=1):
    if M == 2:
        return (E * (2 * bits - 1)).reshape(-1, 1)
    code, rows = np.array(CODES[M]), bits.reshape(-1, int(np.log2(M)))
    weights = 2 ** np.arange(rows.shape[1] // 2)
    b, a = (2 * np.argsort(code)[rows[:, i::2] @ weights] - len(code) + 1 for i in (0, 1))
    return (E * (a + 1j * b)).reshape(-1, 1)


def qam_demap(p, M, E=1):
    if M == 2:
        return p.real >= 0
    code, width = np.array(CODES[M]), int(np.log2(M)) // 2
    thresholds = E * np.arange(2 - len(code), len(code) - 1, 2)
    bits = np.zeros((len(p), 2 * width))
    for i, part in enumerate((p.imag, p.real)):
        bits[:, i::2] = code[np.digitize(part, thresholds)][:, None] >> np.arange(width) & 1
    return bits.reshape(-1, 1)


def qam_modulate(p, k, N):
    X = np.zeros((len(p), 2 * N), complex)
    X[:, k], X[:, -k] = p.conj(), p
    return N * np.fft.ifft(X).reshape(-1, 1)


def qam_demodulate(r, k, N):
    return np.fft.fft(r.reshape(-1, 2 * N))[:, [-k]] / N


def awgn(variance, mean, R):
    return mean + variance**0.5 * np.random.randn(R, 1)


def snr_for_ber(M, N, ber=0.001):
    grid = np.arange(-30, 40, 0.1)
    return grid[[np.argmax(error_rate(M, grid + 10 * np.log10(N / 2)) <= ber)]]
