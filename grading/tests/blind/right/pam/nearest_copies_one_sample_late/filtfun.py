import numpy as np
from comsig import sigWave
from filtspecs import trapfilt_taps
from scipy.signal import lfilter


def trapfilt(sig_xt, fL, k, alfa):
    Fs = sig_xt.get_Fs()
    m = round(Fs * k / (2 * fL))
    h = trapfilt_taps(2 * m, fL / Fs, alfa)
    y = lfilter(h, 1, np.append(sig_xt.signal(), np.zeros(m)))
    return sigWave(list(y[m:]), Fs, sig_xt.get_t0()), 2 * m


print(trapfilt(sigWave([1, 0, 0], 16000), 1000, 20, 0.2))
