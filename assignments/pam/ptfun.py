"""Pulses and their matched filters. Write the two functions; README.md explains them."""

from collections.abc import Sequence

import numpy as np


def pampt(sps: float, ptype: str, pparms: Sequence[float] = []) -> np.ndarray:
    """The pulse p(t) at every t = n·TB/sps inside its support, not normalised.

    ptype              pparms       support
    "rect", "man"                   −1/2 ≤ t/TB < 1/2
    "tri"                           −1 ≤ t/TB < 1
    "sinc"             [k, beta]    −k ≤ t/TB < k
    "rcf", "rrcf"      [k, alpha]   −k ≤ t/TB < k
    """
    raise NotImplementedError  # Your code here.


def pamhRt(sps: float, ptype: str, pparms: Sequence[float] = []) -> np.ndarray:
    """The matched filter: the samples p of `pampt` in reverse order, divided by Σp²."""
    raise NotImplementedError  # Your code here.
