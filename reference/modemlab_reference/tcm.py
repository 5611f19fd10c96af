"""Set partitioning and four-state 8-PSK. The last axis is time, and any others are a batch."""

from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike

from modemlab_reference import Array, convolutional
from modemlab_reference.theory import from_db, q_function

GENERATORS = (0o5, 0o2)
"""v[n] ⊕ v[n − 2] and v[n − 1]: the two bits that choose a pair of opposite points."""
PSK8 = np.exp(0.25j * np.pi * np.arange(8))


def partition(points: ArrayLike) -> tuple[Array, Array]:
    """The two equal halves with the largest least distance inside a half, by trying them all.

    >>> partition([0, 1, 2, 3])
    (array([0, 2]), array([1, 3]))
    """
    x = np.asarray(points)
    chosen = np.array(list(combinations(range(len(x) - 1), len(x) // 2)))
    is_first = np.eye(len(x), dtype=bool)[chosen].any(axis=1)
    i, j = np.triu_indices(len(x), 1)
    inside = np.where(is_first[:, i] == is_first[:, j], np.abs(x[i] - x[j]), np.inf)
    best = is_first[inside.min(axis=1).argmax()]
    return x[best], x[~best]


def encode(bits: ArrayLike) -> Array:
    """The pair (u, v) sends exp(j2πm/8), with m = 4u + 2(v[n] ⊕ v[n − 2]) + v[n − 1].

    >>> np.round(np.angle(encode([0, 1, 1, 0]), deg=True))
    array([  90., -135.])
    """
    b = np.asarray(bits, dtype=int)
    coded = convolutional.encode(b[..., 1::2], GENERATORS)
    return np.asarray(PSK8[4 * b[..., 0::2] + 2 * coded[..., 0::2] + coded[..., 1::2]])


def projections(y: ArrayLike) -> Array:
    """Re(y·conj(x)) for each (time, register, block), where x is the branch's point for u = 0.

    >>> np.round(projections([1j])[0, [0, 4], 0])
    array([0., 1.])
    """
    symbols = np.asarray(y, dtype=complex)
    points = PSK8[convolutional.branch_bits(GENERATORS) @ [2, 1]]
    steps = symbols.reshape(-1, symbols.shape[-1]).T
    return np.asarray((steps[:, None] * points.conj()[:, None]).real)


def decode(y: ArrayLike) -> Array:
    """Bits with the least ‖y − encode(bits)‖. Of two parallel branches, the nearer one counts.

    >>> decode([0.2 + 1j, -1 - 0.5j])
    array([0, 1, 1, 0])
    """
    along = projections(y)
    registers = convolutional.cheapest_path(-np.abs(along))
    u = np.take_along_axis(along, registers[:, None], axis=1)[:, 0] < 0
    return np.stack([u.T, registers.T >> 2], axis=-1).reshape(*np.shape(y)[:-1], -1)


def parallel_branch_ber(ebn0_db: ArrayLike) -> Array:
    """½·Q(√(4Eb/N0)): the errors in u when every v is known. It is the BER's floor and asymptote.

    >>> f"{parallel_branch_ber(6):.1e}"
    '1.6e-05'
    """
    return q_function(np.sqrt(4 * from_db(ebn0_db))) / 2
