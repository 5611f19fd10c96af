"""Transition matrices of probabilities, rescaled at each step, and clipped extrinsic values."""

import numpy as np
from scipy.signal import lfilter


def rsc_parity(u):
    response = np.r_[1, np.tile([1, 1, 0], len(u))][: len(u)]
    return np.round(lfilter(response, [1.0], u)) % 2


def bcjr(Ls, Lp, La):
    N = len(Ls)
    G = np.zeros((2, N, 4, 4))
    for old, older, u in np.ndindex(2, 2, 2):
        a = (u + old + older) % 2
        weight = np.exp(((-1) ** u * (Ls + La) + (-1) ** (a + older) * Lp) / 2)
        G[u, :, old + 2 * older, a + 2 * old] = weight
    both = G[0] + G[1]
    alpha, beta = np.zeros((N + 1, 4)), np.ones((N + 1, 4))
    alpha[0, 0] = 1
    for n in range(N):
        forward, backward = alpha[n] @ both[n], both[N - 1 - n] @ beta[N - n]
        alpha[n + 1], beta[N - 1 - n] = forward / forward.sum(), backward / backward.sum()
    zero, one = np.einsum("ns,unst,nt->un", alpha[:-1], G, beta[1:])
    return np.log(zero) - np.log(one)


def turbo_decode(Ls, Lp1, Lp2, perm, iterations):
    inverse, extrinsic = np.argsort(perm), 0 * Ls
    for _ in range(iterations):
        extrinsic = np.clip(bcjr(Ls, Lp1, extrinsic) - Ls - extrinsic, -50, 50)[perm]
        L = bcjr(Ls[perm], Lp2, extrinsic)
        extrinsic = np.clip(L - Ls[perm] - extrinsic, -50, 50)[inverse]
    return L[inverse]
