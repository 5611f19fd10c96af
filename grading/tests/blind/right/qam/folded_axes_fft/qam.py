"""Interleaved I and Q bits by recursive folding, an FFT modem, and the provided theory."""

import numpy as np
from scipy import fft, optimize, special
from theory import error_rate

rng = np.random.default_rng()


def unfold(signs):
    if not len(signs):
        return 0
    return signs[0] * (2 ** (len(signs) - 1) - unfold(signs[1:]))


def fold(x, depth):
    if depth == 0:
        return []
    return [x < 0, *fold(2 ** (depth - 1) - np.abs(x), depth - 1)]


def qam_map(bits, M, E=1.0):
    signs = 1 - 2.0 * np.reshape(bits, (-1, int(np.log2(M)))).T
    if M == 2:
        return E * signs[0]
    return E * (unfold(signs[::2]) + 1j * unfold(signs[1::2]))


def qam_demap(p, M, E=1.0):
    if M == 2:
        return (np.real(p) < 0).astype(int)
    depth = int(np.log2(M)) // 2
    bits = np.array([fold(np.real(p) / E, depth), fold(np.imag(p) / E, depth)])
    return bits.T.ravel().astype(int)


def qam_modulate(p, k, N):
    spectra = np.zeros((len(p), N + 1), complex)
    spectra[:, k] = N * np.conj(p)
    return fft.irfft(spectra).reshape(-1, 1)


def qam_demodulate(r, k, N):
    return fft.rfft(np.reshape(r, (-1, 2 * N)))[:, [k]].conj() / N


def awgn(variance, mean, R):
    return mean + np.sqrt(variance) * special.ndtri(rng.uniform(1e-16, 1, (R, 1)))


def snr_for_ber(M, N, ber=1e-3):
    esn0_db = optimize.brentq(lambda db: float(error_rate(M, db)) - ber, -10, 40)
    return round(esn0_db + 10 * np.log10(2 / N), 1)
