"""Real waveforms as vectors, and the optimum receiver for two of them.

A waveform is sampled every `ts` seconds, so ⟨x, y⟩ = ts·Σxy, and white noise of density N0/2 has
variance N0/(2·ts) a sample.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import orth

from modemlab_reference import Array
from modemlab_reference.theory import q_function


def energy(waveforms: ArrayLike, ts: float) -> Array:
    """ts·Σx², along the last axis.

    >>> float(energy([1.5, 0.5], 0.5))
    1.25
    """
    return np.asarray(ts * np.sum(np.square(waveforms), axis=-1))


def orthonormal_expansion(signals: ArrayLike, ts: float) -> tuple[Array, Array]:
    """An orthonormal basis of the rows' span, and the coordinates ⟨sᵢ, φⱼ⟩ of each row.

    >>> basis, coords = orthonormal_expansion([[1, 1], [-2, -2]], 0.5)
    >>> np.abs(coords).round(6).tolist()
    [[1.0], [2.0]]
    """
    rows = np.asarray(signals, dtype=float)
    basis = orth(rows.T, rcond=1e-10).T / np.sqrt(ts)
    return basis, ts * rows @ basis.T


def power_efficiency(s0: Array, s1: Array, ts: float) -> float:
    """d²/Eb, where Eb is the mean of the two energies.

    >>> power_efficiency(np.ones(4), -np.ones(4), 0.25)
    4.0
    """
    return float(energy(s0 - s1, ts) / np.mean(energy([s0, s1], ts)))


def log_posterior_ratio(r: Array, s0: Array, s1: Array, ts: float, n0: float, p0: float) -> Array:
    """ln P(0|r)/P(1|r) = ln(p0/p1) + (‖r − s1‖² − ‖r − s0‖²)/N0, for each symbol in r.

    >>> log_posterior_ratio(np.array([1, 0]), np.ones(1), -np.ones(1), 1, 2, 0.5).tolist()
    [2.0, 0.0]
    """
    rows = np.reshape(r, (-1, len(s0)))
    return np.asarray(np.log(p0 / (1 - p0)) + (energy(rows - s1, ts) - energy(rows - s0, ts)) / n0)


def map_detect(r: Array, s0: Array, s1: Array, ts: float, n0: float, p0: float = 0.5) -> Array:
    """The likelier bit for each symbol in r.

    >>> map_detect(np.array([0.2, -0.2]), np.ones(1), -np.ones(1), 1, 1, p0=0.1).tolist()
    [1, 1]
    """
    return np.asarray(log_posterior_ratio(r, s0, s1, ts, n0, p0) < 0, dtype=int)


def map_error_probability(s0: Array, s1: Array, ts: float, n0: float, p0: float = 0.5) -> float:
    """Σ pᵢ·Q((μ + ln(pᵢ/(1 − pᵢ)))/√(2μ)), with μ = d²/N0.

    Given either bit, the log-likelihood ratio in its favour has mean μ and variance 2μ.

    >>> round(map_error_probability(np.array([1.5, 0.5]), np.array([0, -2]), 0.5, 1, 0.25), 5)
    0.05993
    """
    mean, priors = energy(s0 - s1, ts) / n0, np.array([p0, 1 - p0])
    return float(priors @ q_function((mean + np.log(priors / priors[::-1])) / np.sqrt(2 * mean)))
