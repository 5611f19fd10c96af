"""Parity checks and bit flipping. A word is the last axis, and any others are a batch."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from modemlab_reference import Array

Rule = Callable[[Array, Array], Array]
"""From each bit's number of failed checks, and of all its checks, to the bits to flip."""


def tanner_edges(H: ArrayLike) -> Array:
    """The pairs (check, bit) with H[check, bit] = 1.

    >>> tanner_edges([[1, 1, 0], [0, 0, 1]]).tolist()
    [[0, 0], [0, 1], [1, 2]]
    """
    return np.column_stack(np.divmod(np.flatnonzero(H), np.shape(H)[1]))


def syndrome(H: ArrayLike, y: ArrayLike) -> Array:
    """s[i] = ⊕ⱼ H[i, j]·y[j].

    >>> syndrome([[1, 1, 0], [0, 1, 1]], [1, 1, 0])
    array([0, 1])
    """
    ones = np.asarray(y, dtype=float) @ np.asarray(H, dtype=float).T
    return np.asarray(ones.astype(int) & 1)


def code_basis(H: ArrayLike) -> Array:
    """Rows that span the words with a zero syndrome: n − rank(H) of them.

    >>> code_basis([[1, 1, 0], [0, 1, 1]])
    array([[1, 1, 1]])
    """
    checks = np.asarray(H, dtype=int)
    basis = np.eye(checks.shape[1], dtype=int)
    for check in checks:
        failing = np.flatnonzero(basis @ check % 2)
        if failing.size:
            basis[failing[1:]] ^= basis[failing[0]]
            basis = np.delete(basis, failing[0], axis=0)
    return basis


def first_worst(failed: Array, degrees: Array) -> Array:
    """The first of the bits in the most failed checks.

    >>> first_worst(np.array([1, 2, 2]), np.array([1, 3, 4]))
    array([False,  True, False])
    """
    return np.asarray(np.arange(len(degrees)) == failed.argmax(axis=-1)[..., None])


def all_worst(failed: Array, degrees: Array) -> Array:
    """All the bits in the most failed checks.

    >>> all_worst(np.array([1, 2, 2]), np.array([1, 3, 4]))
    array([False,  True,  True])
    """
    return np.asarray(failed == failed.max(axis=-1, keepdims=True))


def majority(failed: Array, degrees: Array) -> Array:
    """Every bit more than half of whose checks fail.

    >>> majority(np.array([1, 2, 2]), np.array([1, 3, 4]))
    array([ True,  True, False])
    """
    return np.asarray(2 * failed > degrees)


def bit_flip(
    H: ArrayLike, r: ArrayLike, max_iter: int = 20, rule: Rule = first_worst
) -> tuple[Array, Array]:
    """Flip by `rule` until the syndrome is zero, at most `max_iter` times. Also say if it is.

    >>> bit_flip([[1, 1, 0], [0, 1, 1], [1, 0, 1]], [1, 0, 1])
    (array([1, 1, 1]), array(True))
    """
    checks, words = np.asarray(H, dtype=float), np.array(r, dtype=int)
    degrees = checks.sum(axis=0)
    for _ in range(max_iter):
        failing = syndrome(checks, words)
        if not failing.any():
            break
        words ^= rule(failing @ checks, degrees) & failing.any(axis=-1, keepdims=True)
    return words, np.asarray(~syndrome(checks, words).any(axis=-1))


def permitted_words(H: ArrayLike, r: ArrayLike, rounds: int) -> Array:
    """Every word that bit flipping can leave of one word r, by any rule and any choice at a tie.

    >>> permitted_words([[1, 1]], [0, 1], 1).tolist()
    [[0, 0], [1, 0], [1, 1]]
    """
    checks, words = np.asarray(H, dtype=int), np.array([r], dtype=int)
    degrees, single = checks.sum(axis=0), np.eye(checks.shape[1], dtype=int)
    for _ in range(rounds):
        failed = syndrome(checks, words) @ checks
        is_open = failed.any(axis=1)
        if not is_open.any():
            break
        worst = all_worst(failed, degrees) & is_open[:, None]
        word, bit = np.nonzero(worst)
        after = [words[word] ^ single[bit], words ^ worst, words ^ majority(failed, degrees)]
        distinct = {row.tobytes(): row for row in np.concatenate(after)}
        words = np.array(list(distinct.values()))
    return np.array(sorted(words.tolist()))
