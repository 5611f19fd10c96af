import cmath
import math
import random

import matplotlib.pyplot as plt
import numpy as np
from peaks import SQUARED_PEAK_LIMIT
from qpsk import detect, qpsk
from scipy import signal, stats

STEPS = {(1, 0): 45, (0, 0): 135, (0, 1): -135, (1, 1): -45}


def ber_theory(EbN0_db, phase_error=0.0):
    sigma = math.sqrt(1 / (4 * 10 ** (EbN0_db / 10)))
    z = cmath.exp(1j * (math.pi / 4 + phase_error))
    return (stats.norm.cdf(0, z.real, sigma) + stats.norm.cdf(0, z.imag, sigma)) / 2


def psd(x, Q):
    f, S = signal.periodogram(x, fs=Q, detrend=False, return_onesided=False)
    return [list(np.fft.fftshift(f)), list(np.fft.fftshift(S))]


def eye_traces(mf, Q, t_samp, n_traces):
    return [[mf[t_samp + i * Q + j].real for j in range(-Q, Q + 1)] for i in range(n_traces)]


def two_path(x, delay, gain):
    y = list(x)
    for n in range(delay, len(x)):
        y[n] = x[n] + gain * x[n - delay]
    return y


def dqpsk(b):
    symbols = [-1j]
    for i in range(int(len(b) / 2)):
        symbols.append(symbols[-1] * cmath.exp(1j * math.radians(STEPS[b[2 * i], b[2 * i + 1]])))
    return symbols


def dqpsk_detect(r):
    bits = []
    for k in range(1, len(r)):
        turn = math.degrees(cmath.phase(r[k]) - cmath.phase(r[k - 1]))
        bits += min(STEPS, key=lambda pair: abs((turn - STEPS[pair] + 180) % 360 - 180))
    return bits


def track_phase(r, b_train):
    c = np.array(qpsk(b_train))
    phase = np.angle(np.sum(r[: len(c)] * np.conj(c)))
    phases = [phase % (2 * math.pi)] * len(c)
    while len(phases) < len(r):
        piece = r[len(phases) : len(phases) + 25] * cmath.exp(-1j * phase)
        phase += np.angle(np.sum(piece * np.conj(qpsk(detect(piece)))))
        phases += [phase % (2 * math.pi)] * len(piece)
    return phases


def design_training(n_bits):
    while True:
        bits = [random.randint(0, 1) for _ in range(n_bits)]
        c = qpsk(bits)
        R = np.correlate(c, c, "full")[len(c) :]
        if round(max(abs(R)) ** 2) <= SQUARED_PEAK_LIMIT[n_bits]:
            return bits


plt.semilogy(range(11), [ber_theory(x) for x in range(11)])
plt.show()
