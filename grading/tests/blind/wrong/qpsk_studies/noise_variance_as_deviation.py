"""ber_theory: divides the distances by the variance 1/(4·Eb/N0), not by its square root."""

import numpy as np
from scipy.stats import norm


def ber_theory(EbN0_db, phase_error=0.0):
    sigma = 1 / (4 * 10 ** (EbN0_db / 10))
    symbol = np.exp(1j * (np.pi / 4 + phase_error))
    return float(np.mean(norm.sf([symbol.real / sigma, symbol.imag / sigma])))
