"""Probabilities in 4 × 4 matrices, rescaled at each step, with clipped extrinsic values."""

import numpy as np
from scipy.special import expit


def rsc_parity(u):
    a = [0, 0]
    for bit in u:
        a.append((int(bit) + a[-1] + a[-2]) % 2)
    return [(new + old) % 2 for new, old in zip(a[2:], a)]


def sweep(vector, matrices):
    vectors = []
    for matrix in matrices:
        vectors.append(vector)
        vector = vector @ matrix
        vector = vector / vector.sum()
    return np.array(vectors)


def bcjr(Ls, Lp, La):
    gamma = np.zeros((2, len(Ls), 4, 4))
    for u, a1, a2 in np.ndindex(2, 2, 2):
        a = u ^ a1 ^ a2
        weight = expit((-1) ** u * np.add(Ls, La)) * expit((-1) ** (a ^ a2) * np.asarray(Lp))
        gamma[u, :, 2 * a1 + a2, 2 * a + a1] = weight
    steps = gamma.sum(axis=0)
    alpha = sweep(np.eye(4)[0], steps)
    beta = sweep(np.full(4, 0.25), steps[::-1].transpose(0, 2, 1))[::-1]
    zero, one = np.log(np.einsum("ns,unst,nt->un", alpha, gamma, beta))
    return zero - one


def turbo_decode(Ls, Lp1, Lp2, perm, iterations):
    back = np.argsort(perm)
    to_first = np.zeros(len(Ls))
    for _ in range(iterations):
        to_second = np.clip(bcjr(Ls, Lp1, to_first) - Ls - to_first, -50, 50)
        L = np.asarray(bcjr(Ls[perm], Lp2, to_second[perm]))[back]
        to_first = np.clip(L - Ls - to_second, -50, 50)
    return L.tolist()
