"""A Butterworth filter, a line fitted to the unwrapped phase, and a second-order loop."""

import numpy as np
from scipy import signal


def estimate_baud(r, Fs, lo, hi):
    lowpass = signal.butter(4, 0.7 * hi, fs=Fs, output="sos")
    f, power = signal.periodogram(signal.sosfilt(lowpass, r) ** 2, Fs, "hann", 4 * len(r))
    inside = (f > lo) & (f < hi)
    return f[inside][np.argmax(power[inside])]


def timing_error(b, Fs, FB):
    t = np.arange(len(b)) / Fs
    mixed = (b**2 - np.mean(b**2)) * np.exp(-2j * np.pi * FB * t)
    window = np.hanning(int(80 * Fs / FB) | 1)
    phase = np.unwrap(np.angle(signal.fftconvolve(mixed, window, "valid")))
    slope, theta = np.polyfit(t[len(window) // 2 :][: len(phase)], phase, 1)
    return np.array([slope / (2 * np.pi), theta])


def sampling_instants(b, Fs, FB):
    fe, theta = timing_error(b, Fs, FB)
    return signal.find_peaks(np.cos(2 * np.pi * (FB + fe) * np.arange(len(b)) / Fs + theta))[0]


def clock_sync(r, pulse, sps, M=32):
    b = signal.resample_poly(np.convolve(r, pulse[::-1]), M, 1)
    b /= np.std(b)
    period = M * sps
    values, place, rate = [], 1.0, 0.0
    while place < len(b) - 1:
        n = int(place)
        error = b[n] * (b[n + 1] - b[n - 1]) * period / 2
        values.append(3 * b[n])
        rate += 2e-5 * error
        place += period * (1 + rate + 0.012 * error)
    return np.array(values)[:, None]


def eye_closure(q, sps):
    peak = np.argmax(q**2)
    others = np.concatenate([q[peak::sps][1:], q[peak::-sps][1:]])
    return np.linalg.norm(others / q[peak], 1) * 100


def bits_to_text(bits):
    digits = "".join(map(str, bits))
    return bytes(int(digits[n - 8 : n][::-1], 2) for n in range(8, len(bits) + 1, 8)).decode()


def orthogonal_receiver(r, Fs, FB):
    sps = int(Fs / FB)
    starts = (np.arange(round(len(r) * FB / Fs)) * Fs / FB).astype(int)
    symbols = r[starts[:, None] + np.arange(sps)]
    manchester = np.where(np.arange(sps) < sps / 2, -1, 1)
    return np.argmax([symbols @ manchester, symbols.sum(axis=1)], axis=0).astype(float)
