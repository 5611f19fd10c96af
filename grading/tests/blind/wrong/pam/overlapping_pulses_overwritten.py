"""pam12: assigns each pulse into the waveform with = and not +=, so where pulses overlap the
later one replaces the earlier."""

import comsig
import numpy as np


def _rcf(x, a):
    if abs(1 - (2 * a * x) ** 2) < 1e-8:
        return np.pi / 4 * np.sinc(1 / (2 * a))
    return np.sinc(x) * np.cos(np.pi * a * x) / (1 - (2 * a * x) ** 2)


def _rrcf(x, a):
    if abs(x) < 1e-9:
        return 1 - a + 4 * a / np.pi
    if abs(1 - (4 * a * x) ** 2) < 1e-8:
        w = np.pi / (4 * a)
        return a / np.sqrt(2) * ((1 + 2 / np.pi) * np.sin(w) + (1 - 2 / np.pi) * np.cos(w))
    top = np.sin(np.pi * (1 - a) * x) + 4 * a * x * np.cos(np.pi * (1 + a) * x)
    return top / (np.pi * x * (1 - (4 * a * x) ** 2))


def _pulse(x, ptype, pparms):
    if ptype == "rect":
        return np.ones(len(x))
    if ptype == "man":
        return np.where(x < 0, -1.0, 1.0)
    if ptype == "tri":
        return 1 - np.abs(x)
    if ptype == "sinc":
        k, beta = pparms
        return np.sinc(x) * np.i0(beta * np.sqrt(1 - (x / k) ** 2)) / np.i0(beta)
    shape = _rcf if ptype == "rcf" else _rrcf
    return np.array([shape(value, pparms[1]) for value in x])


def pam12(sig_an, Fs, ptype, pparms=[]):
    sps, n0 = Fs / sig_an.get_FB(), sig_an.get_n0()
    half = {"rect": 0.5, "man": 0.5, "tri": 1}.get(ptype) or pparms[0]
    first, end = np.ceil((n0 - 0.5 + np.array([0, len(sig_an)])) * sps - 1e-9)
    index = np.arange(first, end)
    s = np.zeros(len(index))
    for n, a in zip(sig_an.indexAxis(), sig_an.signal()):
        x = np.round(index / sps - n, 11)
        inside = (x >= -half) & (x < half)
        s[inside] = a * _pulse(x[inside], ptype, pparms)
    return comsig.sigWave(s, Fs, first / Fs)
