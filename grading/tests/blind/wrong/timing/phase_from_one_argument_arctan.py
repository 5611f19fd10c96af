"""timing_error: takes θ as arctan(Im/Re), which is off by π in the left half-plane."""

import numpy as np


def timing_error(b, Fs, FB):
    power = b**2 - np.mean(b**2)
    n = 16 * len(b)
    spectrum = np.fft.rfft(power, n)
    f = np.fft.rfftfreq(n, 1 / Fs)
    near = np.flatnonzero(np.abs(f - FB) <= 0.012 * FB)
    peak = near[np.argmax(np.abs(spectrum[near]))]
    line = spectrum[peak]
    return f[peak] - FB, np.arctan(line.imag / line.real)
