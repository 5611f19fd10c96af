"""Uniform quantisers, the μ-law and the A-law, and the signal-to-quantisation-noise ratio."""

import numpy as np
from numpy.typing import ArrayLike

from modemlab_reference import Array


def quantise(signal: ArrayLike, q: float, L: int | None = None) -> Array:
    """The nearest odd multiple of q/2, within ±(L − 1)q/2 for an even L. A tie goes down.

    >>> quantise([0.2, -1.3, 9], 1, 4)
    array([ 0.5, -1.5,  1.5])
    """
    cell = np.ceil(np.asarray(signal, dtype=float) / q)
    return np.asarray(q * (cell if L is None else cell.clip(1 - L // 2, L // 2)) - q / 2)


def mu_compress(xmax: float, ymax: float, x: ArrayLike, mu: float) -> Array:
    """ymax·ln(1 + μ|x|/xmax)/ln(1 + μ)·sgn x.

    >>> mu_compress(255, 8, [15, -255], 255).round(6)
    array([ 4., -8.])
    """
    return np.asarray(np.copysign(ymax * np.log1p(np.abs(x) * (mu / xmax)) / np.log1p(mu), x))


def mu_expand(xmax: float, ymax: float, y: ArrayLike, mu: float) -> Array:
    """xmax·((1 + μ)^(|y|/ymax) − 1)/μ·sgn y.

    >>> mu_expand(255, 8, [4, -8], 255).round(6)
    array([  15., -255.])
    """
    return np.asarray(np.copysign(xmax / mu * np.expm1(np.abs(y) * (np.log1p(mu) / ymax)), y))


def a_compress(xmax: float, ymax: float, x: ArrayLike, A: float) -> Array:
    """With u = |x|/xmax: ymax·sgn x/(1 + ln A), times Au up to u = 1/A and 1 + ln Au above.

    >>> a_compress(1, 1, [0.01, -1], 87.6).round(4)
    array([ 0.1601, -1.    ])
    """
    Au = np.abs(x) * (A / xmax)
    curve = np.piecewise(Au, [Au > 1], [lambda z: 1 + np.log(z), lambda z: z])
    return np.asarray(np.copysign(ymax * curve / (1 + np.log(A)), x))


def a_expand(xmax: float, ymax: float, y: ArrayLike, A: float) -> Array:
    """With w = (1 + ln A)·|y|/ymax: xmax·sgn y/A, times w up to w = 1 and exp(w − 1) above.

    >>> a_expand(1, 1, [0.1601, -1], 87.6).round(4)
    array([ 0.01, -1.  ])
    """
    w = np.abs(y) * ((1 + np.log(A)) / ymax)
    return np.asarray(np.copysign(xmax / A * np.where(w > 1, np.exp(w - 1), w), y))


def sqnr_db(x: ArrayLike, xq: ArrayLike) -> float:
    """10·log₁₀(Σx² / Σ(x − xq)²).

    >>> round(sqnr_db([1, -1], [0.9, -1.1]), 6)
    20.0
    """
    return float(20 * np.log10(np.linalg.norm(x) / np.linalg.norm(np.subtract(x, xq))))


def laplace_sqnr_db(thresholds: ArrayLike, levels: ArrayLike, rms: ArrayLike) -> Array:
    """The exact SQNR of an odd quantiser on a Laplace signal, the usual model of speech.

    A magnitude from `thresholds[i]` up to the next threshold becomes `levels[i]`, and the first
    threshold is 0. With b = rms/√2, the error power of all magnitudes above t about a level y is
    exp(−t/b)·((t − y + b)² + b²).

    >>> round(float(laplace_sqnr_db([0], [0.5**0.5], 1)), 2)
    3.01
    """
    t, y = np.asarray(thresholds), np.asarray(levels)
    b = np.asarray(rms)[..., None] / np.sqrt(2)

    def above(t: Array, y: Array) -> Array:
        return np.asarray(np.sum(np.exp(-t / b) * ((t - y + b) ** 2 + b**2), axis=-1))

    return np.asarray(10 * np.log10(np.square(rms) / (above(t, y) - above(t[1:], y[:-1]))))
