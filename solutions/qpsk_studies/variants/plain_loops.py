"""Lists, loops and the standard library: Bartlett's estimator, and a loop of the second order."""

import cmath
import math
import random

from peaks import SQUARED_PEAK_LIMIT

STEPS = {(0, 0): math.pi, (1, 0): math.pi / 2, (1, 1): 0, (0, 1): -math.pi / 2}


def symbols_of(b):
    return [complex(1 - 2 * b[k], 1 - 2 * b[k + 1]) / math.sqrt(2) for k in range(0, len(b), 2)]


def ber_theory(EbN0_db, phase_error=0.0):
    total = 0
    for sign in (1, -1):
        a = math.cos(phase_error) + sign * math.sin(phase_error)
        total += (1 - math.erf(a * 10 ** (EbN0_db / 20))) / 4
    return total


def psd(x, Q):
    x, size = x.tolist(), 64
    f, S = [], []
    for k in range(-size // 2, size // 2):
        turns = [cmath.exp(-2j * math.pi * k * n / size) for n in range(size)]
        power = 0
        for piece in range(len(x) // size):
            total = 0
            for n in range(size):
                total += x[piece * size + n] * turns[n]
            power += abs(total) ** 2
        f.append(k * Q / size)
        S.append(power / (len(x) // size * size * Q))
    return f, S


def eye_traces(mf, Q, t_samp, n_traces):
    return [[mf[t_samp + i * Q + k].real for k in range(-Q, Q + 1)] for i in range(n_traces)]


def two_path(x, delay, gain):
    return [x[n] + (gain * x[n - delay] if n >= delay else 0) for n in range(len(x))]


def dqpsk(b):
    phase, symbols = math.pi / 4, [cmath.exp(0.25j * math.pi)]
    for k in range(0, len(b), 2):
        phase += STEPS[b[k], b[k + 1]]
        symbols.append(cmath.exp(1j * phase))
    return symbols


def dqpsk_detect(r):
    bits = []
    for k in range(1, len(r)):
        turn = cmath.phase(r[k]) - cmath.phase(r[k - 1])
        bits += max(STEPS, key=lambda pair: math.cos(turn - STEPS[pair]))
    return bits


def track_phase(r, b_train):
    c = symbols_of(b_train)
    phase, rate, phases = cmath.phase(sum(r[k] / c[k] for k in range(len(c)))), 0, []
    for k in range(len(r)):
        phases.append(phase % (2 * math.pi))
        z = r[k] * cmath.exp(-1j * phase)
        sent = c[k] if k < len(c) else complex(math.copysign(1, z.real), math.copysign(1, z.imag))
        error = cmath.phase(z / sent)
        rate += 0.002 * error
        phase += 0.1 * error + rate
    return phases


def design_training(n_bits):
    while True:
        bits = [random.randint(0, 1) for _ in range(n_bits)]
        c, peak = symbols_of(bits), 0
        for lag in range(1, len(c)):
            peak = max(peak, abs(sum(c[k + lag] * c[k].conjugate() for k in range(len(c) - lag))))
        if round(peak**2) <= SQUARED_PEAK_LIMIT[n_bits]:
            return bits
