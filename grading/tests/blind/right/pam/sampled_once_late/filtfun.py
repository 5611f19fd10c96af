"""A full convolution, with the delay cut off."""

import comsig
import filtspecs
import numpy as np


def trapfilt(sig_xt, fL, k, alfa):
    Fs = sig_xt.get_Fs()
    m = int(np.round(Fs * k / (2 * fL)))
    y = np.convolve(sig_xt.signal(), filtspecs.trapfilt_taps(2 * m, fL / Fs, alfa))
    return comsig.sigWave(y[m : m + len(sig_xt)], Fs, sig_xt.get_t0()), 2 * m
