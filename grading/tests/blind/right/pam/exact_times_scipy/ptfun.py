"""Pulses as functions of continuous time, in forms that never divide by zero."""

import numpy as np


def windowed_sinc(x, k, beta):
    return np.sinc(x) * np.i0(beta * np.sqrt(np.maximum(1 - (x / k) ** 2, 0))) / np.i0(beta)


def raised_cosine(x, k, alpha):
    return np.pi / 4 * np.sinc(x) * (np.sinc(alpha * x + 0.5) + np.sinc(alpha * x - 0.5))


def root_raised_cosine(x, k, alpha):
    edges = sum(np.cos(np.pi * (x + s)) * np.sinc(alpha * x + s) for s in (0.25, -0.25))
    return (1 - alpha) * np.sinc((1 - alpha) * x) + alpha * edges


def half_width(ptype, pparms):
    return {"rect": 0.5, "man": 0.5, "tri": 1}.get(ptype) or pparms[0]


def pulse(x, ptype, pparms):
    x, half = np.round(x, 9), half_width(ptype, pparms)
    short = {"rect": np.ones_like(x), "man": np.where(x < 0, -1.0, 1.0), "tri": 1 - np.abs(x)}
    long = {"sinc": windowed_sinc, "rcf": raised_cosine, "rrcf": root_raised_cosine}
    p = short[ptype] if ptype in short else long[ptype](x, *pparms)
    return np.where((-half <= x) & (x < half), p, 0.0)


def pampt(sps, ptype, pparms=()):
    reach = round(half_width(ptype, pparms) * sps, 9)
    return pulse(np.arange(np.ceil(-reach), np.ceil(reach)) / sps, ptype, pparms)


def pamhRt(sps, ptype, pparms=()):
    p = np.ravel(pampt(sps, ptype, pparms))
    return np.flip(p) / (p @ p)
