"""Signal space and the optimum receiver. Write the seven functions; README.md explains them."""

import numpy as np
from scipy.special import erfc


def gram_schmidt(signals: np.ndarray, ts: float) -> tuple[np.ndarray, np.ndarray]:
    """Return (basis, coords) for the signals in the rows of `signals`.

    The rows of `basis` are orthonormal under ⟨x, y⟩ = ts·Σxy, and coords @ basis gives the
    signals. A signal that depends on earlier ones adds no row.
    """
    raise NotImplementedError  # Your code here.


def power_efficiency(s0: np.ndarray, s1: np.ndarray, ts: float) -> float:
    """Return d²/Eb, where d = ‖s0 − s1‖ and Eb is the mean energy of the two signals."""
    raise NotImplementedError  # Your code here.


def binary_detect(
    r: np.ndarray, s0: np.ndarray, s1: np.ndarray, ts: float, N0: float, p0: float = 0.5
) -> np.ndarray:
    """Return the MAP bit of each symbol in `r`. A symbol has len(s0) samples.

    The noise has density N0/2, and p0 is the prior probability of bit 0.
    """
    raise NotImplementedError  # Your code here.


def binary_error_probability(
    s0: np.ndarray, s1: np.ndarray, ts: float, N0: float, p0: float = 0.5
) -> float:
    """Return the exact error probability of the MAP receiver, averaged over the priors."""
    raise NotImplementedError  # Your code here.


def passband_qpsk(bits: np.ndarray, Es: float, fc: float, Ts: float, ts: float) -> np.ndarray:
    """Send 00, 01, 11 and 10 as cos, sin, −cos and −sin of 2πfc·t.

    Each pair lasts Ts seconds and has energy Es. The samples are at t = 0, ts, 2·ts, ...
    """
    raise NotImplementedError  # Your code here.


def passband_qpsk_detect(r: np.ndarray, fc: float, Ts: float, ts: float) -> np.ndarray:
    """Return the bit pair of the nearest of the four waveforms, for each symbol in `r`."""
    raise NotImplementedError  # Your code here.


def qpsk_error_rates(EbN0_db: float) -> tuple[float, float]:
    """Return (ber, ser) of Gray QPSK. A symbol is right only if both of its bits are."""
    raise NotImplementedError  # Your code here.
