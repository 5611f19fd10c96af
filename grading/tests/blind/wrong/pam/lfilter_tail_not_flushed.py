"""trapfilt: removes the delay by shifting lfilter's output and padding it afterwards, not by
padding the input, so the last m samples are zero."""

import comsig
import numpy as np
from scipy.signal import lfilter


def trapfilt(sig_xt, fL, k, alfa):
    Fs = sig_xt.get_Fs()
    m = round(Fs * k / (2 * fL))
    t = np.arange(-m, m + 1) / Fs
    taps = 2 * fL * np.sinc(2 * fL * t) * np.sinc(2 * alfa * fL * t) / Fs
    delayed = lfilter(taps, 1, sig_xt.signal())
    y = np.concatenate([delayed, np.zeros(m)])[m:]
    return comsig.sigWave(y, Fs, sig_xt.get_t0()), 2 * m
