"""Viterbi decoding and trellis-coded modulation. Write the six functions; see README.md."""

import numpy as np


def conv_encode(u: np.ndarray, g: tuple[int, ...] = (0o7, 0o5)) -> np.ndarray:
    """Encode from a register of zeros, without a tail: one bit a generator for each input.

    K is the bit length of the largest generator, and bit K − 1 of each taps the newest input.
    [1, 0, 1, 1] gives [1, 1, 1, 0, 0, 0, 0, 1].
    """
    raise NotImplementedError  # Your code here.


def viterbi(r: np.ndarray, g: tuple[int, ...] = (0o7, 0o5)) -> np.ndarray:
    """Find an input u for which conv_encode(u, g) differs from the bits r in the fewest places."""
    raise NotImplementedError  # Your code here.


def viterbi_soft(y: np.ndarray, g: tuple[int, ...] = (0o7, 0o5)) -> np.ndarray:
    """Find an input u with the least Σ(y − x)², where x is conv_encode(u, g) sent as ±1.

    A 0 is sent as +1.
    """
    raise NotImplementedError  # Your code here.


def partition(points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Split the points into two equal halves, with the largest least distance inside a half."""
    raise NotImplementedError  # Your code here.


def tcm_encode(bits: np.ndarray) -> np.ndarray:
    """Send each pair (u, v) as exp(j2πm/8), with m = 4u[n] + 2(v[n] ⊕ v[n−2]) + v[n−1]."""
    raise NotImplementedError  # Your code here.


def tcm_decode(y: np.ndarray) -> np.ndarray:
    """Find bits u, v, u, v, ... with the least Σ|y − x|², where x is tcm_encode(bits)."""
    raise NotImplementedError  # Your code here.
