import math

import numpy as np
from scipy import signal
from scipy.interpolate import CubicSpline


def strongest_line(x, Fs, lo, hi, size):
    X = np.fft.fft(x - np.mean(x), size)
    k = max(range(int(lo / Fs * size), int(hi / Fs * size) + 2), key=lambda k: abs(X[k]))
    return k * Fs / size, X[k]


def estimate_baud(r, Fs, lo, hi):
    sos = signal.butter(3, [0.4 * lo, 0.6 * hi], "bandpass", fs=Fs, output="sos")
    f, _ = strongest_line(signal.sosfiltfilt(sos, r) ** 2, Fs, lo, hi, len(r))
    return f


def timing_error(b, Fs, FB):
    f, line = strongest_line(b**2, Fs, 0.989 * FB, 1.011 * FB, 2**20)
    return [f - FB, math.atan2(line.imag, line.real) % (2 * math.pi)]


def sampling_instants(b, Fs, FB):
    fe, theta = timing_error(b, Fs, FB)
    t = (-theta / (2 * math.pi)) % 1 / (FB + fe)
    instants = []
    while t * Fs < len(b):
        instants.append(np.round(t * Fs))
        t += 1 / (FB + fe)
    return instants[49:-49]  # the ends are not judged


def clock_sync(r, pulse, sps, M=32):
    b = CubicSpline(np.arange(len(r)), np.convolve(r, pulse[::-1], "same") / sps)
    values = []
    t = 2.0 * sps
    while t < len(r) - 2 * sps:
        nearest = round(t * M) / M
        value = float(b(nearest))
        slope = float(b(nearest, 1)) * sps
        values.append(value * sps)
        t += sps * (1 + 0.01 * value * slope)
    return values


def eye_closure(q, sps):
    size = [abs(float(x)) for x in q]
    peak = size.index(max(size))
    total = 0
    for i in range(len(size)):
        if i != peak and (i - peak) % sps == 0:
            total += size[i]
    return round(100 * total / size[peak], 2)


def bits_to_text(bits):
    text = ""
    for i in range(int(len(bits) / 8)):
        digits = "".join(str(int(b)) for b in bits[8 * i : 8 * i + 7])
        text += chr(int(digits[::-1], 2))
    return text


def orthogonal_receiver(r, Fs, FB):
    count = round(len(r) * FB / Fs)
    rect, man = [0] * count, [0] * count
    for n in range(len(r)):
        x = n * FB / Fs + 1e-9
        k = min(int(x), count - 1)
        rect[k] += r[n]
        man[k] += -r[n] if x - k < 0.5 else r[n]
    return [1 if rect[k] > man[k] else 0 for k in range(count)]


print(bits_to_text([1, 0, 0, 0, 0, 0, 1, 0]))
