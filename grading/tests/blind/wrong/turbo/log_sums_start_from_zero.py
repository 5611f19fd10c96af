"""bcjr: starts the two final log-domain sums from 0 and not from −∞, which adds 1 to each."""

import numpy as np

_BRANCHES = [
    (2 * a1 + a2, 2 * (u ^ a1 ^ a2) + a1, u, u ^ a1)
    for a1 in (0, 1)
    for a2 in (0, 1)
    for u in (0, 1)
]


def bcjr(Ls, Lp, La):
    N = len(Ls)

    def gamma(n, u, p):
        return (0.5 - u) * (Ls[n] + La[n]) + (0.5 - p) * Lp[n]

    alpha = np.full((N + 1, 4), -np.inf)
    beta = np.full((N + 1, 4), -np.inf)
    alpha[0, 0] = 0
    beta[N] = 0
    for n in range(N):
        for s, t, u, p in _BRANCHES:
            alpha[n + 1, t] = np.logaddexp(alpha[n + 1, t], alpha[n, s] + gamma(n, u, p))
    for n in reversed(range(N)):
        for s, t, u, p in _BRANCHES:
            beta[n, s] = np.logaddexp(beta[n, s], beta[n + 1, t] + gamma(n, u, p))
    sums = np.zeros((N, 2))
    for n in range(N):
        for s, t, u, p in _BRANCHES:
            sums[n, u] = np.logaddexp(sums[n, u], alpha[n, s] + gamma(n, u, p) + beta[n + 1, t])
    return sums[:, 0] - sums[:, 1]
