"""turbo_decode: It permutes Lp2 too, although that is already in the second encoder's order."""

import numpy as np

_FROM = np.repeat(np.arange(4), 2)
_U = np.tile([0, 1], 4)
_A = _U ^ (_FROM >> 1) ^ (_FROM & 1)
_P = _A ^ (_FROM & 1)
_TO = 2 * _A + (_FROM >> 1)
_INTO = np.argsort(_TO).reshape(4, 2)


def _posterior(Ls, Lp, La):
    gamma = np.outer(Ls + La, 0.5 - _U) + np.outer(Lp, 0.5 - _P)
    size = len(Ls)
    alpha, beta = np.zeros((2, size + 1, 4))
    alpha[0, 1:] = -np.inf
    for n in range(size):
        alpha[n + 1] = np.logaddexp.reduce((alpha[n, _FROM] + gamma[n])[_INTO], axis=1)
    for n in range(size - 1, -1, -1):
        beta[n] = np.logaddexp.reduce((gamma[n] + beta[n + 1, _TO]).reshape(4, 2), axis=1)
    joint = alpha[:-1, _FROM] + gamma + beta[1:, _TO]
    sums = np.logaddexp.reduce(joint.reshape(size, 4, 2), axis=1)
    return sums[:, 0] - sums[:, 1]


def turbo_decode(
    Ls: np.ndarray, Lp1: np.ndarray, Lp2: np.ndarray, perm: np.ndarray, iterations: int
) -> np.ndarray:
    back = np.argsort(perm)
    advice = np.zeros(len(Ls))
    for _ in range(iterations):
        extrinsic = _posterior(Ls, Lp1, advice) - Ls - advice
        result = _posterior(Ls[perm], Lp2[perm], extrinsic[perm])[back]
        advice = result - Ls - extrinsic
    return result
