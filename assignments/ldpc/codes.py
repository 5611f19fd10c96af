"""Provided: parity-check matrices. The grader uses its own copy of this file."""

import numpy as np
from numpy.typing import NDArray


def _rows(*rows: str) -> NDArray[np.int_]:
    return np.array([[int(digit) for digit in row] for row in rows])


SMALL = _rows("110100", "011010", "100011", "001101")
"""The README's matrix."""

TWO_ROUNDS = _rows("10111000", "01010001", "10000011", "00100001", "00111110", "01000100")
TWO_ERRORS = np.array([0, 0, 1, 0, 0, 1, 0, 0])
"""In the code TWO_ROUNDS, every rule corrects this word one bit a round."""


def array_code(p: int, j: int, k: int) -> NDArray[np.int_]:
    """A regular code of p·k bits, with j checks on each bit and k bits in each check.

    H is j × k blocks, and block (a, b) is the p × p identity rotated by a·b places. If p is a prime
    that is at least j and k, no two bits share more than one check.
    """
    identity = np.eye(p, dtype=int)
    return np.block([[np.roll(identity, a * b, axis=1) for b in range(k)] for a in range(j)])
