"""estimate_baud: finds the peak within the searched band, but looks that index up in the whole
frequency axis, so the result is too low by lo."""

import numpy as np


def estimate_baud(r, Fs, lo, hi):
    n = 8 * len(r)
    f = np.fft.rfftfreq(n, 1 / Fs)
    rounded = np.fft.irfft(np.fft.rfft(r, n) * (f < 0.75 * hi), n)
    spectrum = np.abs(np.fft.rfft(rounded**2))
    band = (f >= lo) & (f <= hi)
    return f[np.argmax(spectrum[band])]
