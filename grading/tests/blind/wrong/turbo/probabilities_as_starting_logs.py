"""bcjr: It starts log alpha from the probabilities 1, 0, 0, 0, not from their logarithms."""

import numpy as np


def _branches():
    for s in range(4):
        a1, a2 = divmod(s, 2)
        for u in (0, 1):
            a = u ^ a1 ^ a2
            yield s, 2 * a + a1, u, a ^ a2


def bcjr(Ls: np.ndarray, Lp: np.ndarray, La: np.ndarray) -> np.ndarray:
    size = len(Ls)
    branches = list(_branches())

    def gamma(n, u, p):
        return 0.5 * (1 - 2 * u) * (Ls[n] + La[n]) + 0.5 * (1 - 2 * p) * Lp[n]

    alpha = np.full((size + 1, 4), -np.inf)
    alpha[0] = [1, 0, 0, 0]
    for n in range(size):
        for s, to, u, p in branches:
            alpha[n + 1, to] = np.logaddexp(alpha[n + 1, to], alpha[n, s] + gamma(n, u, p))

    beta = np.full((size + 1, 4), -np.inf)
    beta[size] = np.log(0.25)
    sums = np.full((size, 2), -np.inf)
    for n in reversed(range(size)):
        for s, to, u, p in branches:
            onward = gamma(n, u, p) + beta[n + 1, to]
            beta[n, s] = np.logaddexp(beta[n, s], onward)
            sums[n, u] = np.logaddexp(sums[n, u], alpha[n, s] + onward)
    return sums[:, 0] - sums[:, 1]
