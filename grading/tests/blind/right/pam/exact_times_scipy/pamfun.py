"""A waveform that starts exactly at (n0 − ½)·TB, and a receiver that correlates."""

import numpy as np
from comsig import sigSequ, sigWave
from ptfun import half_width, pampt, pulse
from scipy.signal import correlate


def pam12(sig_an, Fs, ptype, pparms=()):
    a, FB = sig_an.signal(), sig_an.get_FB()
    x = np.arange(np.ceil(len(a) * Fs / FB - 1e-9)) * FB / Fs - 0.5
    reach = int(half_width(ptype, pparms)) + 1
    n = np.floor(x).astype(int)[:, None] + np.arange(-reach, reach + 1)
    nearby = np.where((n >= 0) & (n < len(a)), a.take(n, mode="clip"), 0)
    s = np.sum(nearby * pulse(x[:, None] - n, ptype, pparms), axis=1)
    return sigWave(s, Fs, (sig_an.get_n0() - 0.5) / FB)


def pamrcvr10(sig_rt, FBparms, ptype, pparms=()):
    FB, dly = (FBparms, 0) if np.ndim(FBparms) == 0 else FBparms
    Fs, t = sig_rt.get_Fs(), sig_rt.timeAxis()
    p = np.ravel(pampt(Fs / FB, ptype, pparms))
    r = np.pad(sig_rt.signal() * 1.0, (len(p) // 2, (len(p) - 1) // 2))
    b = correlate(r, p, "valid") / (p @ p)
    n = np.arange(np.ceil(t[0] * FB - dly - 1e-7), np.floor(t[-1] * FB - dly + 1e-7) + 1)
    ixn = np.rint(((n + dly) / FB - t[0]) * Fs).astype(int)
    return sigSequ(b[ixn], FB, int(n[0])), sigWave(b, Fs, sig_rt.get_t0()), ixn
