"""Built on the student's qpsk.py: π/4-DQPSK, tracking piece by piece, and one long periodogram."""

import numpy as np
import qpsk
from qpsk import detect
from scipy.special import ndtr


def ber_theory(EbN0_db, phase_error=0):
    point = qpsk.qpsk(np.array([0, 0])) * np.exp(-1j * phase_error) * 2 * 10 ** (EbN0_db / 20)
    return 1 - (ndtr(point.real) + ndtr(point.imag)) / 2


def psd(x, Q):
    window = np.blackman(len(x))
    S = np.abs(np.fft.fftshift(np.fft.fft(x * window))) ** 2 / (Q * window @ window)
    return np.linspace(-Q / 2, Q / 2, len(x)), S


def eye_traces(mf, Q, t_samp, n_traces):
    return mf[np.add.outer(t_samp + Q * np.arange(n_traces), np.arange(-Q, Q + 1))]


def two_path(x, delay, gain):
    taps = np.zeros(delay + 1, complex)
    taps[0] += 1
    taps[delay] += gain
    return np.convolve(x, taps)[: len(x)]


def dqpsk(b):
    return np.cumprod(np.append(1j, qpsk.qpsk(b)))


def dqpsk_detect(r):
    return detect(r[1:] / r[:-1])


def track_phase(r, b_train):
    phase, phases = qpsk.phase_estimation(r, b_train), np.zeros(len(r))
    for start in range(0, len(r), 25):
        piece = r[start : start + 25] * np.exp(-1j * phase)
        phase += qpsk.phase_estimation(piece, detect(piece))
        phases[start : start + 25] = phase
    return phases


def design_training(n_bits):
    best, lowest = None, np.inf
    for _ in range(200):
        bits = np.random.randint(0, 2, n_bits)
        c = qpsk.qpsk(bits)
        peak = np.sort(np.abs(np.convolve(c, c[::-1].conj())))[-2]
        if peak < lowest:
            best, lowest = bits, peak
    return best
