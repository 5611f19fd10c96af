"""Expanders that invert the compressors by bisection, ties to even steps, and columns."""

import numpy as np


def quan_uni(sig, q, L=None):
    if L is None:
        return (q * np.round(sig / q - 0.5) + q / 2)[:, None]
    levels = q * (np.arange(L) - (L - 1) / 2)
    return levels[np.digitize(sig, (levels[1:] + levels[:-1]) / 2)][:, None]


def invert(law, xmax, ymax, y, parameter):
    x = np.zeros(len(y))
    for halvings in range(1, 31):
        x += np.sign(y - np.ravel(law(xmax, ymax, x, parameter))) * xmax / 2**halvings
    return x[:, None]


def ulaw(xmax, ymax, x, mu):
    return (ymax * np.sign(x) * np.log2(1 + mu * np.abs(x) / xmax) / np.log2(1 + mu))[:, None]


def inv_ulaw(xmax, ymax, y, mu):
    return invert(ulaw, xmax, ymax, y, mu)


def Alaw(xmax, ymax, x, A):
    w = A * np.abs(x) / xmax
    return (ymax * np.sign(x) * np.where(w > 1, 1 + np.log(w), w) / (1 + np.log(A)))[:, None]


def inv_Alaw(xmax, ymax, y, A):
    return invert(Alaw, xmax, ymax, y, A)


def sqnr_db(x, xq):
    return np.round(20 * (np.log10(np.linalg.norm(x)) - np.log10(np.linalg.norm(x - xq))), 3)
