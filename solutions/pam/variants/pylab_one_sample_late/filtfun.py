# ruff: noqa: F403, F405
import comsig
from pylab import *
from scipy.signal import lfilter


def trapfilt(sig_xt, fL, k, alfa):
    Fs = sig_xt.get_Fs()
    half = int(rint(Fs * k / 2 / fL))
    times = arange(-half, half + 1) / Fs
    response = 2 * fL * sinc(2 * fL * times) * sinc(2 * alfa * fL * times)
    out = lfilter(response, 1, r_[sig_xt.signal(), zeros(half)])[half:]
    sig_yt = comsig.sigWave(out, Fs).scale(1 / Fs)
    sig_yt.set_t0(sig_xt.timeAxis()[0])
    return sig_yt, times.size - 1
