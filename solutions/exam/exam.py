"""The problem set. Write the functions of the questions that you choose; README.md states them."""

import numpy as np
from scipy.special import erfc


def ternary_pam(A: float, sigma: float) -> tuple[list[float], float]:
    """1a. Return (thresholds, pe) of the optimum detector for equally likely levels −A, 0, A."""
    ### BEGIN SOLUTION
    # The middle level can err both ways, and each outer one only one way.
    tail = erfc(A / (2 * sigma) / np.sqrt(2)) / 2
    return [-A / 2, A / 2], float(4 / 3 * tail)
    ### END SOLUTION


def pcm_bandwidth(fs: float, bits: int, M: int) -> float:
    """1b. Return the least bandwidth in Hz for PCM over baseband M-PAM."""
    ### BEGIN SOLUTION
    return float(fs * bits / np.log2(M) / 2)
    ### END SOLUTION


def qam8_radii(A: float) -> tuple[float, float]:
    """1c. Return (inner, outer), the radii of the 8-QAM whose neighbours are A apart."""
    ### BEGIN SOLUTION
    return A / np.sqrt(2), A * (1 + np.sqrt(3)) / 2
    ### END SOLUTION


def psk_radius(A: float, M: int) -> float:
    """1c. Return the radius of M-PSK whose neighbours are A apart."""
    ### BEGIN SOLUTION
    return float(A / (2 * np.sin(np.pi / M)))
    ### END SOLUTION


def qam8_gain_db() -> float:
    """1c. Return the mean power in dB that the 8-QAM saves over 8-PSK, at the same A."""
    ### BEGIN SOLUTION
    return float(10 * np.log10(psk_radius(1, 8) ** 2 / np.mean(np.square(qam8_radii(1)))))
    ### END SOLUTION


def dsb_psd(f: np.ndarray, Rb: float, alpha: float, fc: float) -> np.ndarray:
    """2a. Return the two-sided power spectrum at each of `f`, up to a positive factor."""
    ### BEGIN SOLUTION
    edges = [(1 - alpha) * Rb / 2, (1 + alpha) * Rb / 2]
    angle = np.interp(np.abs(np.abs(f) - fc), edges, [0, np.pi])
    return np.asarray((1 + np.cos(angle)) ** 2)
    ### END SOLUTION


def optimum_filter(f: np.ndarray, fc: float, W: float) -> np.ndarray:
    """2b. Return |G| of the two equal filters at each of `f`, up to a positive factor."""
    ### BEGIN SOLUTION
    # At 2W baud only a flat spectrum is free of interference, so |G|²·|C| is constant in the band.
    return np.where(np.abs(f) <= W, (1 + (f / fc) ** 2) ** 0.25, 0)
    ### END SOLUTION


def decoded_bits() -> list[int]:
    """3a. Return the eight input bits that you found by hand, the earliest first."""
    ### BEGIN SOLUTION
    return [1, 0, 0, 1, 1, 1, 0, 0]
    ### END SOLUTION
