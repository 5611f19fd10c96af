"""trapfilt: It scales the taps to a sum of 1, where they must be h(t)/Fs and nothing else."""

import comsig
import numpy as np
from scipy.signal import fftconvolve


def trapfilt(sig_xt: comsig.sigWave, fL: float, k: int, alfa: float) -> tuple[comsig.sigWave, int]:
    Fs = sig_xt.get_Fs()
    m = round(Fs * k / (2 * fL))
    t = np.arange(-m, m + 1) / Fs
    h = 2 * fL * np.sinc(2 * fL * t) * np.sinc(2 * alfa * fL * t)
    y = fftconvolve(sig_xt.signal(), h / h.sum())[m : m + len(sig_xt)]
    return comsig.sigWave(y, Fs, sig_xt.get_t0()), 2 * m
