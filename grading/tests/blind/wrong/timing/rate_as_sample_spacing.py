"""estimate_baud: It gives rfftfreq the rate Fs in place of 1/Fs, so no bin lies in the range."""

import numpy as np
from scipy import signal


def estimate_baud(r: np.ndarray, Fs: float, lo: float, hi: float) -> float:
    sos = signal.butter(3, [0.35 * lo, 0.65 * hi], btype="bandpass", fs=Fs, output="sos")
    squared = signal.sosfilt(sos, r) ** 2
    size = 4 * len(r)
    spectrum = np.abs(np.fft.rfft(squared - squared.mean(), size))
    f = np.fft.rfftfreq(size, Fs)
    inside = (f >= lo) & (f <= hi)
    return float(f[inside][np.argmax(spectrum[inside])])
