"""gram_schmidt: The residual is a view, so -= alters the signals that coords is taken from."""

import numpy as np


def gram_schmidt(signals: np.ndarray, ts: float) -> tuple[np.ndarray, np.ndarray]:
    S = np.array(signals, dtype=float)
    basis = []
    for i in range(len(S)):
        rest = S[i]
        for phi in basis:
            rest -= ts * np.dot(rest, phi) * phi
        energy = ts * np.dot(rest, rest)
        if energy > 1e-10:
            basis.append(rest / np.sqrt(energy))
    basis = np.array(basis)
    coords = ts * S @ basis.T
    return basis, coords
