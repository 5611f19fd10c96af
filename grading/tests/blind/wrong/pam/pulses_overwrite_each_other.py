"""pam12: It assigns each pulse with = in place of +=, so overlapping pulses are not added."""

from collections.abc import Sequence

import comsig
import numpy as np


def _pulse(x, ptype, pparms):
    if ptype == "rect":
        return np.ones(len(x))
    if ptype == "man":
        return np.where(x < -1e-9, -1.0, 1.0)
    if ptype == "tri":
        return 1 - np.abs(x)
    k, a = pparms
    if ptype == "sinc":
        return np.sinc(x) * np.i0(a * np.sqrt(np.maximum(1 - (x / k) ** 2, 0))) / np.i0(a)
    if ptype == "rcf":
        return np.sinc(x) * np.pi / 4 * (np.sinc(a * x + 0.5) + np.sinc(a * x - 0.5))
    edges = sum(np.cos(np.pi * (x + s)) * np.sinc(a * x + s) for s in (-0.25, 0.25))
    return (1 - a) * np.sinc((1 - a) * x) + a * edges


def _half_width(ptype, pparms):
    if ptype in ("rect", "man"):
        return 0.5
    return 1 if ptype == "tri" else pparms[0]


def pam12(
    sig_an: comsig.sigSequ, Fs: float, ptype: str, pparms: Sequence[float] = []
) -> comsig.sigWave:
    sps = Fs / sig_an.get_FB()
    n0 = sig_an.get_n0()
    first = int(np.ceil((n0 - 0.5) * sps - 1e-9))
    stop = int(np.ceil((n0 + len(sig_an) - 0.5) * sps - 1e-9))
    half = _half_width(ptype, pparms)
    s = np.zeros(stop - first)
    for n, symbol in zip(sig_an.indexAxis(), sig_an.signal()):
        x = np.arange(first, stop) / sps - n
        inside = (x >= -half - 1e-9) & (x < half - 1e-9)
        s[inside] = symbol * _pulse(x[inside], ptype, pparms)
    return comsig.sigWave(s, Fs, first / Fs)
