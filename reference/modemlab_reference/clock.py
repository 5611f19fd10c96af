"""Symbol timing without training: the line at the baud rate, and the eye that it opens."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.fft import fft, ifft, next_fast_len
from scipy.ndimage import gaussian_filter1d, map_coordinates

from modemlab_reference import Array


def find_line(x: Array, lo: float, hi: float) -> tuple[float, float]:
    """The f and θ of the strongest cos(2πfn + θ) in x, for f from lo to hi cycles a sample.

    It maximises |Σₙ x[n]·exp(−2πjfn)|, by a parabola through the highest points of a grid.

    >>> f, theta = find_line(np.cos(2 * np.pi * 0.1234 * np.arange(2000) + 1), 0.1, 0.2)
    >>> round(f, 5), round(theta, 2)
    (0.1234, 1.0)
    """
    x, size = x - np.mean(x), next_fast_len(4 * len(x))
    height = np.abs(fft(x, size))
    first = int(lo * size)
    peak = first + int(np.argmax(height[first : int(hi * size) + 2]))
    before, top, after = height[peak - 1 : peak + 2]
    f = (peak + np.clip((after - before) / (4 * top - 2 * before - 2 * after), -1, 1)) / size
    return float(f), float(np.angle(x @ np.exp(-2j * np.pi * f * np.arange(len(x)))))


def symbol_rate(r: Array, lo: float, hi: float) -> float:
    """Symbols a sample of a polar signal: the line in |z|², with z the band around half the rate.

    >>> bits = np.random.default_rng(0).integers(0, 2, 1000)
    >>> round(symbol_rate(np.repeat(2.0 * bits - 1, 8), 0.1, 0.19), 4)
    0.125
    """
    f = np.fft.fftfreq(len(r))
    band = ifft(fft(r) * np.exp(-(((np.abs(f) - (lo + hi) / 4) / (hi / 4)) ** 2)))
    return find_line(np.abs(band) ** 2, lo, hi)[0]


def line_peaks(f: float, theta: float, length: int) -> Array:
    """The samples below `length` that are nearest to n = (k − θ/2π)/f, for whole k.

    >>> line_peaks(0.25, -np.pi / 2, 10)
    array([1, 5, 9])
    """
    peaks = np.rint((np.arange(f * length + 1) - theta / (2 * np.pi)) / f).astype(int)
    return np.asarray(peaks[(peaks >= 0) & (peaks < length)])


def track_symbols(b: Array, sps: int, span: float = 60) -> Array:
    """One value a symbol from a matched filter's output, whose clock may drift. Needs sps ≥ 4.

    There is no loop. The local phase of the line, θ[k] = arg Σₙ w[k − n/sps]·b[n]²·exp(−2πjn/sps)
    with a Gaussian w of `span` symbols, puts symbol k at (k − θ[k]/2π)·sps.

    >>> track_symbols(np.cos(np.pi * (np.arange(400) - 1.5) / 4), 4)[50:53].round(2)
    array([ 1., -1.,  1.])
    """
    power = b[: len(b) // sps * sps].reshape(-1, sps) ** 2
    theta = np.unwrap(np.angle(gaussian_filter1d(np.asarray(fft(power))[:, 1], span)))
    instants = (np.arange(len(theta)) - theta / (2 * np.pi)) * sps
    return np.asarray(map_coordinates(b, [instants]))


def peak_distortion(q: ArrayLike, sps: int) -> float:
    """Σ |q[p + k·sps]| / |q[p]| over k ≠ 0, where p is the peak of |q|.

    >>> peak_distortion([1, 3, 4, 3, -1], 2)
    0.5
    """
    size = np.abs(np.asarray(q, dtype=float))
    lag = np.arange(len(size)) - np.argmax(size)
    return float(np.sum(size, where=(lag % sps == 0) & (lag != 0)) / size.max())


def half_symbol_sums(r: Array, sps: float) -> Array:
    """Σ r[n] over k ≤ n/sps < k + ½ and over k + ½ ≤ n/sps < k + 1, a row for each whole symbol.

    >>> half_symbol_sums(np.arange(9), 4)
    array([[ 1,  5],
           [ 9, 13]])
    """
    edges = np.ceil(np.arange(2 * int(len(r) / sps + 1e-6) + 1) * sps / 2 - 1e-6).astype(int)
    sums = np.diff(np.append(0, np.cumsum(r))[np.minimum(edges, len(r))])
    return np.asarray(sums.reshape(-1, 2))
