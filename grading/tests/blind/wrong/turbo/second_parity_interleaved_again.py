"""turbo_decode: interleaves Lp2 too, although it already is in the second encoder's order."""

import numpy as np

_FROM = np.repeat(np.arange(4), 2)
_INPUT = np.tile([0, 1], 4)
_PARITY = _INPUT ^ (_FROM >> 1)
_TO = 2 * (_PARITY ^ (_FROM & 1)) + (_FROM >> 1)
_INTO = np.argsort(_TO)


def _posterior(known, Lp):
    gamma = np.outer(known, 0.5 - _INPUT) + np.outer(Lp, 0.5 - _PARITY)
    alpha = np.full((len(Lp) + 1, 4), -np.inf)
    alpha[0, 0] = 0
    beta = np.zeros_like(alpha)
    for n in range(len(Lp)):
        terms = (alpha[n, _FROM] + gamma[n])[_INTO]
        alpha[n + 1] = np.logaddexp(terms[0::2], terms[1::2])
    for n in reversed(range(len(Lp))):
        terms = beta[n + 1, _TO] + gamma[n]
        beta[n] = np.logaddexp(terms[0::2], terms[1::2])
    paths = alpha[:-1, _FROM] + gamma + beta[1:, _TO]
    return np.logaddexp.reduce(paths[:, 0::2], 1) - np.logaddexp.reduce(paths[:, 1::2], 1)


def turbo_decode(Ls, Lp1, Lp2, perm, iterations):
    back = np.argsort(perm)
    advice = np.zeros(len(Ls))
    for _ in range(iterations):
        extrinsic = _posterior(Ls + advice, Lp1) - Ls - advice
        result = _posterior(Ls[perm] + extrinsic[perm], Lp2[perm])[back]
        advice = result - Ls - extrinsic
    return result
