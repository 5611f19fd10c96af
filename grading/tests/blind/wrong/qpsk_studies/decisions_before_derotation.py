"""track_phase: It decides on each data symbol without first removing the phase found so far."""

import cmath

import numpy as np


def _nearest(z):
    return complex(1 if z.real >= 0 else -1, 1 if z.imag >= 0 else -1) / 2**0.5


def track_phase(r: np.ndarray, b_train: np.ndarray) -> np.ndarray:
    c = ((1.0 - 2.0 * b_train[0::2]) + 1j * (1.0 - 2.0 * b_train[1::2])) / np.sqrt(2)
    phase = cmath.phase(np.vdot(c, r[: len(c)]))
    phases = []
    for k, z in enumerate(r):
        sent = c[k] if k < len(c) else _nearest(z)
        error = cmath.phase(z * sent.conjugate() * cmath.exp(-1j * phase))
        phase += 0.06 * error
        phases.append(phase)
    return np.array(phases)
