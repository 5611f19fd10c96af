"""track_phase: conjugates the received symbol and not the decision, so the loop steers away from
the true phase."""

import numpy as np


def track_phase(r, b_train):
    c = (1 - 2 * b_train[0::2]) + 1j * (1 - 2 * b_train[1::2])
    phase = np.angle(np.sum(r[: len(c)] * np.conj(c)))
    track = np.empty(len(r))
    for k, value in enumerate(r):
        z = value * np.exp(-1j * phase)
        point = c[k] if k < len(c) else np.sign(z.real) + 1j * np.sign(z.imag)
        phase += 0.05 * np.angle(point * np.conj(z))
        track[k] = phase
    return track
