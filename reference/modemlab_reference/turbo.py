"""The (7,5) recursive systematic code, BCJR and turbo decoding. An LLR is ln P(0)/P(1).

The last axis is time, and any others are a batch. The encoder starts from zeros and its end is
open. Over a[n] = u[n] ⊕ a[n − 1] ⊕ a[n − 2] it has the trellis of the feed-forward (7,5) code,
whose two outputs are then u and the parity.
"""

from collections.abc import Callable
from functools import reduce

import numpy as np
from numpy.typing import ArrayLike

from modemlab_reference import Array
from modemlab_reference.convolutional import G75, branch_bits

Combine = Callable[[Array, Array], Array]
"""How the log-probabilities of two paths are joined. `np.maximum` gives max-log."""

_BITS = branch_bits(G75)


def rsc_parity(u: ArrayLike) -> Array:
    """p[n] = a[n] ⊕ a[n − 2]. As 1/(1 + D + D²) = (1 + D)/(1 + D³), a is three running sums.

    >>> rsc_parity([1, 0, 0, 0, 0, 0, 0])
    array([1, 1, 1, 0, 1, 1, 0])
    """
    a = np.diff(np.asarray(u, dtype=int), prepend=0)
    for phase in range(3):
        a[..., phase::3] = np.cumsum(a[..., phase::3], axis=-1)
    parity = a.copy()
    parity[..., 2:] += a[..., :-2]
    return parity % 2


def bcjr(
    Ls: ArrayLike,
    Lp: ArrayLike,
    La: ArrayLike = 0,
    combine: Combine = np.logaddexp,
    start: ArrayLike = (0, -np.inf, -np.inf, -np.inf),
    end: ArrayLike = (0, 0, 0, 0),
) -> Array:
    """L[n] = ln Σ α·γ·β over the branches with u[n] = 0, less the same for u[n] = 1.

    ln γ = −u·(Ls + La) − p·Lp. `start` and `end` are ln α and ln β at the two ends.

    >>> bcjr([1.0, 0], [0.5, 2], [0, 0]).round(3)
    array([1.5  , 1.056])
    """
    known = np.asarray(Ls, dtype=float) + np.asarray(La)
    llrs = np.stack([known, np.asarray(Lp)]).reshape(2, -1, known.shape[-1])
    gamma = -_BITS.astype(float) @ np.ascontiguousarray(llrs.transpose(2, 0, 1))
    steps, _, blocks = gamma.shape
    leaving, entering = gamma.reshape(steps, 2, 4, blocks), gamma.reshape(steps, 4, 2, blocks)

    alpha, beta = np.empty((steps + 1, 4, blocks)), np.empty((steps + 1, 4, 1, blocks))
    alpha[0], beta[-1] = np.reshape(start, (4, 1)), np.reshape(end, (4, 1, 1))
    for n in range(steps):
        paths = (leaving[n] + alpha[n]).reshape(4, 2, blocks)
        alpha[n + 1] = combine(paths[:, 0], paths[:, 1])
    for n in reversed(range(steps)):
        paths = (entering[n] + beta[n + 1]).reshape(2, 4, 1, blocks)
        beta[n] = combine(paths[0], paths[1])

    def total(u: int) -> Array:
        registers = np.flatnonzero(_BITS[:, 0] == u)
        terms = (alpha[:-1, r % 4] + gamma[:, r] + beta[1:, r // 2, 0] for r in registers)
        return reduce(combine, terms)

    return np.asarray(total(0) - total(1)).T.reshape(known.shape)


def turbo_decode(
    Ls: ArrayLike,
    Lp1: ArrayLike,
    Lp2: ArrayLike,
    perm: ArrayLike,
    iterations: int,
    combine: Combine = np.logaddexp,
) -> Array:
    """Ls + E1 + E2, where each decoder's extrinsic E is its output less what it was told of u.

    The second encoder saw `u[perm]`. This is decoder 2's output, in the order of u.

    >>> turbo_decode([1.0, 0], [0.5, 2], [0, 0], [1, 0], 1).round(3)
    array([1.5  , 1.056])
    """
    orders, total = (np.sort(perm), np.asarray(perm)), np.array(Ls, dtype=float)
    extrinsic = np.zeros((2, *total.shape))
    for _ in range(iterations):
        for own, parity, seen in zip(extrinsic, (Lp1, Lp2), orders, strict=True):
            told = total - own
            total[..., seen] = bcjr(told[..., seen], parity, 0, combine)
            own[...] = total - told
    return total
