"""Lists and the math module, with logarithms and a large number for infinity."""

import math

NEVER = -1e30


def step(state, u):
    a = u ^ (state >> 1) ^ (state & 1)
    return 2 * a + (state >> 1), a ^ (state & 1)


def rsc_parity(u):
    state, parity = 0, []
    for bit in u:
        state, p = step(state, int(bit))
        parity.append(p)
    return parity


def add(x, y):
    return max(x, y) + math.log(1 + math.exp(-abs(x - y)))


def bcjr(Ls, Lp, La):
    branches = []
    for n in range(len(Ls)):
        branches.append([])
        known, checked = float(Ls[n] + La[n]), float(Lp[n])
        for state in range(4):
            for u in (0, 1):
                following, p = step(state, u)
                branches[n].append((state, following, u, (0.5 - u) * known + (0.5 - p) * checked))
    alpha = [[0, NEVER, NEVER, NEVER]]
    for n in range(len(Ls)):
        alpha.append([NEVER] * 4)
        for state, following, _, gamma in branches[n]:
            alpha[n + 1][following] = add(alpha[n + 1][following], alpha[n][state] + gamma)
    beta, llrs = [math.log(0.25)] * 4, [0] * len(Ls)
    for n in range(len(Ls) - 1, -1, -1):
        earlier, sums = [NEVER] * 4, [NEVER] * 2
        for state, following, u, gamma in branches[n]:
            earlier[state] = add(earlier[state], gamma + beta[following])
            sums[u] = add(sums[u], alpha[n][state] + gamma + beta[following])
        beta, llrs[n] = earlier, sums[0] - sums[1]
    return llrs


def turbo_decode(Ls, Lp1, Lp2, perm, iterations):
    N = len(Ls)
    La, result = [0] * N, [0] * N
    for _ in range(iterations):
        first = bcjr(Ls, Lp1, La)
        La2 = [first[i] - Ls[i] - La[i] for i in perm]
        second = bcjr([Ls[i] for i in perm], Lp2, La2)
        for k in range(N):
            result[perm[k]] = second[k]
            La[perm[k]] = second[k] - Ls[perm[k]] - La2[k]
    return result
