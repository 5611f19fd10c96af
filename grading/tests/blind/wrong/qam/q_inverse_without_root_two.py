"""snr_for_ber: inverts Q as erfcinv(2p), without the factor √2, so the answer is 3 dB low."""

import numpy as np
from scipy.special import erfcinv


def _q_inverse(p):
    return erfcinv(2 * p)


def snr_for_ber(M, N, ber=1e-3):
    if M == 2:
        esn0 = _q_inverse(ber) ** 2 / 2
    else:
        factor = 4 / np.log2(M) * (1 - 1 / np.sqrt(M))
        esn0 = (M - 1) / 3 * _q_inverse(ber / factor) ** 2
    return 10 * np.log10(2 / N * esn0)
