import math

import numpy as np
from comsig import sigSequ, sigWave
from ptfun import pamhRt, pampt


def pam12(sig_an, Fs, ptype, pparms=[]):
    sps = Fs / sig_an.get_FB()
    n0 = sig_an.get_n0()
    first = math.ceil((n0 - 0.5) * sps - 1e-7)
    end = math.ceil((n0 + len(sig_an) - 0.5) * sps - 1e-7)
    p = pampt(sps, ptype, pparms)
    s = [0.0] * (end - first)
    for n, a in enumerate(sig_an.signal().tolist(), n0):
        start = round(n * sps) - int(len(p) / 2) - first
        for j in range(len(p)):
            if 0 <= start + j < len(s):
                s[start + j] += a * p[j]
    return sigWave(s, Fs, first / Fs)


def pamrcvr10(sig_rt, FBparms, ptype, pparms=[]):
    if type(FBparms) is list:
        FB, dly = FBparms
    else:
        FB, dly = FBparms, 0
    Fs, t0 = sig_rt.get_Fs(), sig_rt.get_t0()
    sps = Fs / FB
    h = pamhRt(sps, ptype, pparms)
    delay = int(len(h) / 2)
    b = np.convolve(sig_rt.signal(), h)[delay : delay + len(sig_rt)]

    n0 = math.ceil(t0 * FB - dly - 1e-7)
    position = ((n0 + dly) / FB - t0) * Fs
    ixn = []
    while position + len(ixn) * sps <= len(b) - 1 + 1e-6:
        ixn.append(round(position) + round(len(ixn) * sps))
    return [sigSequ(b[ixn], FB, n0), sigWave(b, Fs, t0), ixn]
