import math

import numpy as np

BRANCHES = []  # (from, to, u, p)
for a1 in (0, 1):
    for a2 in (0, 1):
        for bit in (0, 1):
            a0 = (bit + a1 + a2) % 2
            BRANCHES.append((2 * a1 + a2, 2 * a0 + a1, bit, (a0 + a2) % 2))


def rsc_parity(u):
    a = [0, 0]
    for n in range(len(u)):
        a.append((u[n] + a[-1] + a[-2]) % 2)
        u[n] = (a[-1] + a[-3]) % 2
    return u


def bcjr(Ls, Lp, La):
    N = len(Ls)
    gamma = []
    for n in range(N):
        known, parity = float(Ls[n] + La[n]), float(Lp[n])
        weights = {}
        for s, t, u, p in BRANCHES:
            weights[s, t] = math.exp(0.5 * (1 - 2 * u) * known + 0.5 * (1 - 2 * p) * parity)
        gamma.append(weights)

    alpha = [[1, 0, 0, 0]]
    for n in range(N):
        new = [0, 0, 0, 0]
        for s, t, u, p in BRANCHES:
            new[t] += alpha[n][s] * gamma[n][s, t]
        alpha.append([x / sum(new) for x in new])

    beta = [[0.25, 0.25, 0.25, 0.25]]
    for n in reversed(range(N)):
        new = [0, 0, 0, 0]
        for s, t, u, p in BRANCHES:
            new[s] += gamma[n][s, t] * beta[0][t]
        beta.insert(0, [x / sum(new) for x in new])

    L = []
    for n in range(N):
        S = [0, 0]
        for s, t, u, p in BRANCHES:
            S[u] += alpha[n][s] * gamma[n][s, t] * beta[n + 1][t]
        L.append(math.log(S[0] / S[1]))
    return L


def turbo_decode(Ls, Lp1, Lp2, perm, iterations):
    La = np.zeros(len(Ls))
    out = np.zeros(len(Ls))
    while iterations > 0:
        first = np.clip(np.array(bcjr(Ls, Lp1, La)) - Ls - La, -50, 50)
        out[perm] = bcjr(Ls[perm], Lp2, first[perm])
        La = np.clip(out - Ls - first, -50, 50)
        iterations -= 1
    return out.reshape(-1, 1)


print(rsc_parity([1, 0, 0, 0, 0, 0, 0]), bcjr([1, 0], [0.5, 2], [0, 0]))
