"""All in one file: convolution by FFT, columns, single precision, and inputs changed in place."""

import numpy as np
from comsig import sigSequ, sigWave


def convolve(x, h, skip):
    size = len(x) + len(h)
    spectrum = np.fft.rfft(x, size) * np.fft.rfft(np.ravel(h).astype(float), size)
    return np.fft.irfft(spectrum, size)[skip : skip + len(x)]


def trapfilt_taps(order, cutoff, rolloff):
    x = cutoff * np.arange(-order, order + 1, 2)
    return (2 * cutoff * np.sinc(x) * np.sinc(rolloff * x)).astype(np.float32)[:, None]


def trapfilt(wave, cutoff, k, rolloff):
    half = round(wave.get_Fs() * k / (2 * cutoff))
    taps = trapfilt_taps(2 * half, cutoff / wave.get_Fs(), rolloff)
    wave.signal()[:] = convolve(wave.signal(), taps, half)
    return [wave, 2.0 * half]


def shape(x, kind, parms):
    if kind in ("rect", "man", "tri"):
        return {"rect": np.ones_like(x), "man": 2.0 * (x >= 0) - 1, "tri": 1 - abs(x)}[kind]
    k, a = parms
    if kind == "sinc":
        return np.sinc(x) * np.i0(a * np.sqrt(1 - (x / k) ** 2)) / np.i0(a)
    if kind == "rcf":
        return np.sinc(x) * (np.sinc(a * x - 0.5) + np.sinc(a * x + 0.5)) * np.pi / 4
    upper = np.sinc(a * x + 0.25) * np.cos(np.pi * x + np.pi / 4)
    lower = np.sinc(a * x - 0.25) * np.cos(np.pi * x - np.pi / 4)
    return (1 - a) * np.sinc((1 - a) * x) + a * (upper + lower)


def pampt(sps, kind, parms=None):
    reach = parms[0] if parms else 1 if kind == "tri" else 0.5
    x = np.arange(-int(reach * sps) - 1, int(reach * sps) + 2) / sps
    return shape(x[(x >= -reach) & (x < reach)], kind, parms).astype(np.float32)[:, None]


def pamhRt(sps, kind, parms=None):
    p = pampt(sps, kind, parms)[:, 0].astype(float)
    return tuple(p[::-1] / (p @ p))


def pam12(symbols, Fs, kind, parms=None):
    """Each pulse at its exact time, on samples at the multiples of 1/Fs."""
    FB, n = symbols.get_FB(), symbols.indexAxis()
    t = np.arange(np.ceil((n[0] - 0.5) * Fs / FB), np.ceil((n[-1] + 0.5) * Fs / FB)) / Fs
    reach = parms[0] if parms else 1 if kind == "tri" else 0.5
    x = (t[:, None] - n / FB) * FB
    inside = (x >= -reach) & (x < reach)
    matrix = np.zeros(x.shape)
    matrix[inside] = shape(x[inside], kind, parms)
    return sigWave(matrix @ symbols.signal()[:, None], float(Fs), t[0])


def pamrcvr10(wave, rates, kind, parms=None):
    FB, dly = np.append(rates, 0)[:2]
    Fs, t = wave.get_Fs(), wave.timeAxis()
    h = pamhRt(Fs / FB, kind, parms)
    b = convolve(wave.signal(), h, (len(h) - 1) // 2)
    n = np.arange(np.floor(t[0] * FB) - 2, t[-1] * FB + 2)
    n = n[((n + dly) / FB >= t[0]) & ((n + dly) / FB <= t[-1])]
    ixn = np.searchsorted(t, (n + dly) / FB - 0.5 / Fs)
    return sigSequ(b[ixn, None], FB, n[0]), sigWave(b, Fs, t[0]), ixn.astype(float)
