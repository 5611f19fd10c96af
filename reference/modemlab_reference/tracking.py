"""The carrier phase of QPSK: what an error in it costs, and following it as it drifts."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.ndimage import uniform_filter1d

from modemlab_reference import Array
from modemlab_reference.synchronisation import estimate_phase
from modemlab_reference.theory import from_db, q_function


def phase_error_ber(ebn0_db: ArrayLike, phase_error: ArrayLike = 0.0) -> Array:
    """The mean of Q(2√(Eb/N0)·cos(π/4 ± φ)) over the two signs.

    >>> round(float(phase_error_ber(30, np.pi / 4)), 6)
    0.25
    """
    reach, phi = 2 * np.sqrt(from_db(ebn0_db)), np.asarray(phase_error)
    return np.asarray(sum(q_function(reach * np.cos(np.pi / 4 + x)) for x in (phi, -phi)) / 2)


def track_phase(symbols: Array, training: Array, span: int = 41) -> Array:
    """A quarter of the angle of the moving average of −r⁴, which the data do not change.

    That leaves a multiple of π/2 open, and the training symbols settle it.

    >>> c = np.exp(0.25j * np.pi * np.array([1, 3, -1, 1]))
    >>> track_phase(c * np.exp(2j), c[:2]).round(6).tolist()
    [2.0, 2.0, 2.0, 2.0]
    """
    phase = np.unwrap(np.angle(uniform_filter1d(-(symbols**4), span))) / 4
    rest = estimate_phase(symbols * np.exp(-1j * phase), training)
    return np.asarray(phase + np.pi / 2 * np.round(rest / (np.pi / 2)))
