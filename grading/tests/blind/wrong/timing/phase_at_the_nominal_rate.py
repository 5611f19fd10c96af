"""timing_error: It measures theta at the nominal rate FB, not at the line's rate FB + fe."""

import numpy as np


def timing_error(b: np.ndarray, Fs: float, FB: float) -> tuple[float, float]:
    power = b**2 - np.mean(b**2)
    size = 16 * len(b)
    spectrum = np.abs(np.fft.rfft(power, size))
    f = np.fft.rfftfreq(size, 1 / Fs)
    near = np.flatnonzero(np.abs(f - FB) <= 0.012 * FB)
    fe = f[near[np.argmax(spectrum[near])]] - FB
    t = np.arange(len(b)) / Fs
    theta = np.angle(np.sum(power * np.exp(-2j * np.pi * FB * t)))
    return float(fe), float(theta)
