"""BCJR and turbo decoding. Write the three functions; README.md explains them."""

import numpy as np


def rsc_parity(u: np.ndarray) -> np.ndarray:
    """Encode from zeros: a[n] = u[n] ⊕ a[n−1] ⊕ a[n−2], and the parity is a[n] ⊕ a[n−2].

    [1, 0, 0, 0, 0] gives [1, 1, 1, 0, 1].
    """
    raise NotImplementedError  # Your code here.


def bcjr(Ls: np.ndarray, Lp: np.ndarray, La: np.ndarray) -> np.ndarray:
    """Find each input's exact a-posteriori LLR, ln(P(0)/P(1)).

    Ls and Lp are the channel's LLRs of the inputs and the parity bits, and La is the inputs'
    a-priori LLRs. The encoder starts from zeros, and may end in any state.
    """
    raise NotImplementedError  # Your code here.


def turbo_decode(
    Ls: np.ndarray, Lp1: np.ndarray, Lp2: np.ndarray, perm: np.ndarray, iterations: int
) -> np.ndarray:
    """Run decoder 1 and then decoder 2, `iterations` times, passing extrinsic LLRs.

    The second encoder saw u[perm]. Return decoder 2's a-posteriori LLRs, in the order of u.
    """
    raise NotImplementedError  # Your code here.
