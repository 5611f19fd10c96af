"""The problem set. Write the functions of the questions that you choose; README.md states them."""

import numpy as np
from scipy.special import erfc


def ternary_pam(A: float, sigma: float) -> tuple[list[float], float]:
    """1a. Return (thresholds, pe) of the optimum detector for equally likely levels −A, 0, A."""
    raise NotImplementedError  # Your code here.


def pcm_bandwidth(fs: float, bits: int, M: int) -> float:
    """1b. Return the least bandwidth in Hz for PCM over baseband M-PAM."""
    raise NotImplementedError  # Your code here.


def qam8_radii(A: float) -> tuple[float, float]:
    """1c. Return (inner, outer), the radii of the 8-QAM whose neighbours are A apart."""
    raise NotImplementedError  # Your code here.


def psk_radius(A: float, M: int) -> float:
    """1c. Return the radius of M-PSK whose neighbours are A apart."""
    raise NotImplementedError  # Your code here.


def qam8_gain_db() -> float:
    """1c. Return the mean power in dB that the 8-QAM saves over 8-PSK, at the same A."""
    raise NotImplementedError  # Your code here.


def dsb_psd(f: np.ndarray, Rb: float, alpha: float, fc: float) -> np.ndarray:
    """2a. Return the two-sided power spectrum at each of `f`, up to a positive factor."""
    raise NotImplementedError  # Your code here.


def optimum_filter(f: np.ndarray, fc: float, W: float) -> np.ndarray:
    """2b. Return |G| of the two equal filters at each of `f`, up to a positive factor."""
    raise NotImplementedError  # Your code here.


def decoded_bits() -> list[int]:
    """3a. Return the eight input bits that you found by hand, the earliest first."""
    raise NotImplementedError  # Your code here.
