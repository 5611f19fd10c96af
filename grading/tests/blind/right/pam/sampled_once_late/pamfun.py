"""Copies of one sampled pulse, and a receiver that is one sample late and counts its times on."""

import math

import comsig
import numpy as np
import ptfun


def pam12(sig_an, Fs, ptype, pparms=[]):
    sps, n0 = Fs / sig_an.get_FB(), sig_an.get_n0()
    first = math.ceil((n0 - 0.5) * sps - 1e-9)
    s = [0.0] * (math.ceil((n0 + len(sig_an) - 0.5) * sps - 1e-9) - first)
    p = [float(value) for value in ptfun.pampt(sps, ptype, pparms)]
    for n, a in enumerate(sig_an.signal().tolist(), n0):
        for i, value in enumerate(p, round(n * sps) - first - len(p) // 2):
            if 0 <= i < len(s):
                s[i] += a * value
    return comsig.sigWave(s, Fs, first / Fs)


def pamrcvr10(sig_rt, FBparms, ptype, pparms=[]):
    try:
        FB, dly = FBparms
    except TypeError:
        FB, dly = FBparms, 0
    Fs, t0 = sig_rt.get_Fs(), sig_rt.get_t0()
    sps = Fs / FB
    h = ptfun.pamhRt(sps, ptype, pparms)
    b = np.convolve(sig_rt.signal(), h)[len(h) // 2 :][: len(sig_rt)]
    n0 = math.ceil(t0 * FB - dly - 1e-7)
    count = math.floor(sig_rt.get_tend() * FB - dly + 1e-7) - n0 + 1
    start = round((n0 + dly) * sps - t0 * Fs)
    ixn = [min(start + round(i * sps), len(b) - 1) for i in range(count)]
    return comsig.sigSequ(b[ixn], FB, n0), comsig.sigWave(b, Fs, t0), ixn
