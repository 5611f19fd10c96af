"""A matrix for the bank, everything else built on the bank, and signals as columns."""

import numpy as np


def waves(N):
    return np.exp(1j * np.pi / N * np.outer(np.arange(1, N), np.arange(2 * N)))


def bank_modulate(P, N):
    return (P.real @ waves(N).real + P.imag @ waves(N).imag).reshape(-1, 1)


def bank_demodulate(r, N):
    return np.einsum("sn,kn->sk", np.reshape(r, (-1, 2 * N)), waves(N)) / N


def ofdm_modulate(P, N):
    return np.divide(bank_modulate(np.conj(P), N), N)


def ofdm_demodulate(r, N):
    return N * np.conj(bank_demodulate(r, N))


def add_prefix(s, N, G):
    return np.pad(np.reshape(s, (-1, 2 * N)), ((0, 0), (G, 0)), mode="wrap").reshape(-1, 1)


def remove_prefix(r, N, G):
    return np.delete(np.reshape(r, (-1, 2 * N + G)), np.arange(G), axis=1).reshape(-1, 1)


def equalize(P_hat, h, N):
    H = ofdm_demodulate(np.pad(h, (0, 2 * N - len(h))), N)
    return P_hat * np.conj(H) / np.abs(H) ** 2
