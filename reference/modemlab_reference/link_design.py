"""Closed forms for sizing a link: bandwidths, spectra, filters and the radii of constellations."""

import numpy as np
from numpy.typing import ArrayLike

from modemlab_reference import Array
from modemlab_reference.theory import q_function


def pam_decisions(levels: ArrayLike, sigma: float) -> tuple[Array, float]:
    """The thresholds between M equally likely, ascending levels, and (2/M)·Σ Q(gap/2σ).

    >>> thresholds, pe = pam_decisions([-2, 0, 2], 1)
    >>> thresholds.tolist(), round(pe, 5)
    ([-1.0, 1.0], 0.21154)
    """
    points = np.asarray(levels, dtype=float)
    halves = np.diff(points) / 2
    return points[:-1] + halves, float(2 * np.sum(q_function(halves / sigma)) / len(points))


def nyquist_bandwidth(bit_rate: float, M: int) -> float:
    """Rb/(2·log₂M): the least bandwidth of baseband M-PAM without intersymbol interference.

    >>> nyquist_bandwidth(64000, 4)
    16000.0
    """
    return float(bit_rate / np.log2(float(M) ** 2))


def ring_radius(spacing: float, M: int) -> float:
    """spacing/|1 − exp(j2π/M)|: the radius of M points on a circle with this spacing.

    >>> round(ring_radius(1, 8), 4)
    1.3066
    """
    return float(spacing / abs(1 - np.exp(2j * np.pi / M)))


def star_qam8(side: float) -> Array:
    """The corners of a square, and then the tip of an equilateral triangle on each of its sides.

    >>> np.abs(star_qam8(1))[[0, 4]].round(4).tolist()
    [0.7071, 1.366]
    """
    corners = ring_radius(side, 4) * 1j ** np.arange(4)
    return np.concatenate([corners, corners + (1j * corners - corners) * np.exp(-1j * np.pi / 3)])


def raised_cosine_spectrum(f: ArrayLike, rate: float, alpha: float) -> Array:
    """1 up to |f| = (1 − α)·rate/2, and then cos² down to 0 at (1 + α)·rate/2.

    >>> raised_cosine_spectrum([0, 1200, 1800], 2400, 0.5).round(6).tolist()
    [1.0, 0.5, 0.0]
    """
    edges = rate / 2 * np.array([1 - alpha, 1 + alpha])
    return np.asarray(np.sin(np.interp(np.abs(np.asarray(f)), edges, [np.pi / 2, 0])) ** 2)


def dsb_density(f: ArrayLike, rate: float, alpha: float, fc: float) -> Array:
    """|P(f − fc)|² + |P(f + fc)|², for PAM with a raised-cosine pulse P on a suppressed carrier.

    >>> dsb_density([-3000, 0, 4200], 2400, 0.5, 3000).round(6).tolist()
    [1.0, 0.0, 0.25]
    """
    offsets = np.add.outer([-fc, fc], np.asarray(f))
    return np.asarray(np.sum(raised_cosine_spectrum(offsets, rate, alpha) ** 2, axis=0))


def equal_filter_gain(nyquist: ArrayLike, channel: ArrayLike) -> Array:
    """√(X/|C|): the gain of two equal filters that, with the channel C, give the spectrum X.

    >>> equal_filter_gain([1, 0], [0.25j, 1]).tolist()
    [2.0, 0.0]
    """
    return np.asarray(np.sqrt(np.asarray(nyquist) / np.abs(np.asarray(channel))))
