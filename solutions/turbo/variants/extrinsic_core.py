"""A shared routine that leaves out a bit's own LLR. Columns, and arguments changed in place."""

import numpy as np


def rsc_parity(u):
    for n in range(1, len(u)):
        u[n] ^= u[n - 1] ^ (u[n - 2] if n > 1 else 0)
    return (u != np.r_[0, 0, u][:-2]).reshape(-1, 1)


NEXT = np.array([[0, 2, 3, 1], [2, 0, 1, 3]])
PARITY = np.array([[0, 0, 1, 1], [1, 1, 0, 0]])
BEFORE = np.argsort(NEXT)


def extrinsic(known, Lp):
    checks = -np.logaddexp(0, Lp[:, None, None] * (2 * PARITY - 1))
    gamma = checks - np.logaddexp(0, known[:, None, None] * [[-1], [1]])
    entering = np.take_along_axis(gamma, BEFORE[None], axis=2)
    alpha, beta = [np.log([1, 0, 0, 0])], [np.zeros(4)]
    for n in range(len(Lp) - 1):
        alpha.append(np.logaddexp(*(alpha[-1][BEFORE] + entering[n])))
        beta.append(np.logaddexp(*(beta[-1][NEXT] + gamma[-1 - n])))
    paths = np.array(alpha)[:, None] + checks + np.array(beta[::-1])[:, NEXT]
    return np.logaddexp.reduce(paths, axis=2) @ [1, -1]


def bcjr(Ls, Lp, La):
    Ls += La
    return (Ls + extrinsic(Ls, Lp)).reshape(-1, 1)


def turbo_decode(Ls, Lp1, Lp2, perm, iterations):
    first, second = np.zeros((2, len(Ls)))
    while iterations:
        first = extrinsic(Ls + second, Lp1)
        second[perm] = extrinsic((Ls + first)[perm], Lp2)
        iterations -= 1
    return np.round(Ls + first + second, 6).reshape(1, -1)
