"""gram_schmidt: break in place of continue, so the signals after a dependent one are skipped."""

import numpy as np


def gram_schmidt(signals, ts):
    rows = []
    for s in signals:
        rest = s.copy()
        for phi in rows:
            rest -= ts * np.dot(rest, phi) * phi
        energy = ts * np.dot(rest, rest)
        if energy < 1e-12:
            break
        rows.append(rest / np.sqrt(energy))
    basis = np.reshape(rows, (len(rows), signals.shape[1]))
    return basis, ts * signals @ basis.T
