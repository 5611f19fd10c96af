"""dsb_psd: measures the roll-off's cosine from the carrier, not from the end of the flat part."""

import numpy as np


def dsb_psd(f, Rb, alpha, fc):
    flat, edge = (1 - alpha) * Rb / 2, (1 + alpha) * Rb / 2
    spectrum = np.zeros(len(f))
    for i, offset in enumerate(np.abs(np.abs(f) - fc)):
        if offset <= flat:
            spectrum[i] = 1
        elif offset < edge:
            spectrum[i] = (1 + np.cos(np.pi * offset / (alpha * Rb))) / 2
    return spectrum**2
