"""A modem for each carrier, the FFT functions through the bank, and work done in place."""

import numpy as np


def modem(p, k, N):
    angle = np.pi * k * np.arange(2 * N * len(p)) / N
    return np.repeat(p.real, 2 * N) * np.cos(angle) + np.repeat(p.imag, 2 * N) * np.sin(angle)


def bank_modulate(symbols, half):
    return sum(modem(symbols[:, k - 1], k, half) for k in range(1, half))


def bank_demodulate(signal, half):
    basis = np.array([bank_modulate(c * np.eye(half - 1), half) for c in (1, 1j)])
    cosines, sines = basis.reshape(2, half - 1, 2 * half)
    rows = signal.reshape(-1, 2 * half)
    return (rows @ cosines.T + 1j * rows @ sines.T) / half


def ofdm_modulate(symbols, half):
    symbols.imag *= -1
    return bank_modulate(symbols, half) / half


def ofdm_demodulate(signal, half):
    return half * bank_demodulate(signal, half).conj()


def add_prefix(signal, half, guard):
    if guard == 0:
        return signal
    return np.concatenate([np.r_[s[-guard:], s] for s in signal.reshape(-1, 2 * half)])


def remove_prefix(signal, half, guard):
    return np.delete(signal.reshape(-1, 2 * half + guard), range(guard), axis=1).flatten()


def equalize(symbols, taps, half):
    symbols /= ofdm_demodulate(np.pad(taps, (0, 2 * half - len(taps))), half)
    return symbols
