"""A correlogram, π/4-DQPSK, a fourth-power line fit for the phase, and a search until good."""

import cmath
import math
import random

import numpy as np
from peaks import SQUARED_PEAK_LIMIT
from scipy import signal

STEPS = {(1, 1): 1, (0, 1): 3, (0, 0): 5, (1, 0): 7}


def symbols(b):
    """At twice the unit energy, so that the parts are whole numbers."""
    signs = 1 - 2.0 * np.asarray(b)
    return signs[::2] + 1j * signs[1::2]


def ber_theory(EbN0_db, phase_error=0.0):
    point = cmath.rect(math.sqrt(2 * 10 ** (EbN0_db / 10)), math.pi / 4 + phase_error)
    return (math.erfc(point.real) + math.erfc(point.imag)) / 4


def psd(x, Q):
    x, lags = np.asarray(x, dtype=complex), np.arange(-100, 101)
    R = signal.correlate(x, x, method="fft")[len(x) - 1 + lags] / len(x)
    f = (np.arange(250) - 124.5) * Q / 250
    S = np.exp(-2j * np.pi * np.outer(f / Q, lags)) @ (R * np.bartlett(len(lags)))
    return f, np.abs(S) / Q


def eye_traces(mf, Q, t_samp, n_traces):
    return [[mf[t_samp + i * Q + j].real for j in range(-Q, Q + 1)] for i in range(n_traces)]


def two_path(x, delay, gain):
    return [x[n] + gain * x[n - delay] if n >= delay else x[n] for n in range(len(x))]


def dqpsk(b):
    out = [1j]
    for pair in zip(b[::2], b[1::2]):
        out.append(out[-1] * cmath.rect(1, STEPS[pair] * math.pi / 4))
    return out


def dqpsk_detect(r):
    turns = r[1:] * np.conj(r[:-1])
    return [int(part > 0) for turn in turns for part in (turn.real, turn.imag)]


def track_phase(r, b_train):
    c = symbols(b_train)
    stripped = -np.abs(r) * np.exp(4j * np.angle(r))
    ramps = np.outer(np.linspace(-1, 1, 101), np.arange(len(r)) / len(r))
    fits = np.exp(-4j * ramps) @ stripped
    best = np.abs(fits).argmax()
    phase = ramps[best] + np.angle(fits[best]) / 4
    left = np.angle(np.vdot(c * np.exp(1j * phase[: len(c)]), r[: len(c)]))
    return (phase + np.pi / 2 * np.round(left / (np.pi / 2))) % (2 * np.pi)


def design_training(n_bits):
    while True:
        bits = random.choices((0, 1), k=n_bits)
        c = symbols(bits)
        lobes = np.correlate(c, c, "full")[len(c) :] / 2
        if max(lobes.real**2 + lobes.imag**2) <= SQUARED_PEAK_LIMIT[n_bits]:
            return bits
