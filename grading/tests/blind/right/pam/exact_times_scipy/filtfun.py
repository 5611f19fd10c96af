"""Filtering by SciPy's FFT convolution."""

from comsig import sigWave
from filtspecs import trapfilt_taps
from scipy.signal import fftconvolve


def trapfilt(sig_xt, fL, k, alfa):
    Fs = sig_xt.get_Fs()
    n = 2 * round(Fs * k / (2 * fL))
    y = fftconvolve(sig_xt.signal() * 1.0, trapfilt_taps(n, fL / Fs, alfa), mode="same")
    return sigWave(y, Fs, sig_xt.get_t0()), n
