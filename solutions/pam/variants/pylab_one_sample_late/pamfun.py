# ruff: noqa: F403, F405
import comsig
import ptfun
import showfun
from pylab import *


def pam10(sig_an, Fs):
    """An older function that is still in the file."""
    sig_st = pam12(sig_an.scale_and_offset(2, -1), Fs, "rect")
    showfun.showeye(sig_st, sig_an.get_FB())
    return sig_st


def pam12(sig_an, Fs, ptype, pparms=[], plotparms=[]):
    FB, nn = sig_an.get_FB(), sig_an.indexAxis()
    left, right = ceil(Fs * array([nn[0] - 0.5, nn[-1] + 0.5]) / FB).astype(int)
    deltas = zeros(right - left)
    deltas[around(Fs * nn / FB).astype(int) - left] = Fs * sig_an.signal()
    start, pt = ptfun.sampled(Fs, FB, ptype, pparms)
    return comsig.sigWave(convolve(deltas, pt)[-start:][: deltas.size] / Fs, Fs, left / Fs)


def pamrcvr10(sig_rt, FBparms, ptype, pparms=[]):
    """The sampling times are counted on from the first one's sample."""
    FB, dly = (FBparms, 0) if type(FBparms) in (int, float) else FBparms
    Fs, times = sig_rt.get_Fs(), sig_rt.timeAxis()
    start, pt = ptfun.sampled(Fs, FB, ptype, pparms)
    bt = convolve(sig_rt.signal(), pt[::-1] / dot(pt, pt))[-start:][: len(sig_rt)]
    n0 = int(ceil(times[0] * FB - dly))
    anchor = argmin(abs(times - (n0 + dly) / FB))
    count = int(floor((sig_rt.get_tend() - times[anchor]) * FB)) + 1
    ixn = anchor + around(arange(count) * Fs / FB).astype(int64)
    return comsig.sigSequ(bt[ixn], FB, n0), comsig.sigWave(bt, Fs, times[0]), ixn
