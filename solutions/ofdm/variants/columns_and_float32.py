"""Real FFTs for everything, single precision, and signals as columns."""

import numpy as np
from scipy import fft


def bank_modulate(P, N):
    return N * fft.irfft(np.insert(P.conj(), 0, 0, axis=1), 2 * N).reshape(-1, 1)


def bank_demodulate(r, N):
    return 2 * fft.ifft(r.reshape(-1, 2 * N))[:, 1:N]


def ofdm_modulate(P, N):
    X = np.zeros((len(P), 2 * N), dtype=np.complex64)
    X[:, 1:N] = P
    X[:, :N:-1] = P.conj()
    return fft.ifft(X).reshape(-1, 1)


def ofdm_demodulate(r, N):
    return fft.rfft(r.astype(np.float32).reshape(-1, 2 * N))[:, 1:N].squeeze()


def add_prefix(s, N, G):
    return np.pad(s.astype(np.float32).reshape(-1, 2 * N), ((0, 0), (G, 0)), "wrap").reshape(-1, 1)


def remove_prefix(r, N, G):
    return r.astype(np.float32).reshape(-1, 2 * N + G)[:, -2 * N :].reshape(-1, 1)


def equalize(P_hat, h, N):
    H = fft.rfft(h, 2 * N)[1:-1]
    return (P_hat @ np.diag(H.conj() / abs(H) ** 2)).astype(np.complex64)
