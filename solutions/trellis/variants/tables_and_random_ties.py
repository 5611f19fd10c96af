"""Tables of metrics and predecessors, a large number for infinity, and a coin at each tie."""

import random

import numpy as np


def outputs(register, g):
    return [bin(register & x).count("1") & 1 for x in g]


def conv_encode(u, g=(7, 5)):
    top, register, c = max(g).bit_length() - 1, 0, []
    for bit in u:
        register = register >> 1 | int(bit) << top
        c.extend(outputs(register, g))
    return np.array(c, dtype=np.uint8)


def run(costs):
    costs, states = costs.tolist(), len(costs[0]) // 2
    metrics, came = [0] + [1e9] * (states - 1), []
    for cost in costs:
        new, best = [1e18] * states, [0] * states
        for register in range(2 * states):
            total, state = metrics[register % states] + cost[register], register >> 1
            if total < new[state] or (total == new[state] and random.random() < 0.5):
                new[state], best[state] = total, register
        metrics = [m - min(new) for m in new]
        came.append(best)
    state = random.choice([s for s in range(states) if metrics[s] == 0])
    path = []
    for best in reversed(came):
        path.insert(0, best[state])
        state = best[state] % states
    return np.array(path), states


def table(g):
    return np.array([outputs(register, g) for register in range(1 << max(g).bit_length())])


def viterbi(received, gens=(7, 5)):
    path, states = run((received.reshape(-1, 1, len(gens)) ^ table(gens)).sum(axis=2))
    return path >= states


def viterbi_soft(received, gens=(7, 5)):
    path, states = run(((received.reshape(-1, 1, len(gens)) - (-1) ** table(gens)) ** 2).sum(2))
    return tuple(path // states)


def partition(points):
    step = min(abs(p - points[0]) for p in points[1:])
    sides, waiting = {0: True}, [0]
    while waiting:
        i = waiting.pop()
        for j in range(len(points)):
            if j not in sides and abs(points[i] - points[j]) < step * (1 + 1e-9):
                sides[j] = not sides[i]
                waiting.append(j)
    return [[np.round(points[i], 8) for i in sides if sides[i] == side] for side in (True, False)]


def tcm_encode(bits):
    m = 4 * bits[::2] + np.reshape(conv_encode(bits[1::2], (5, 2)), (-1, 2)) @ [2, 1]
    return (np.cos(np.pi * m / 4) + 1j * np.sin(np.pi * m / 4)).astype(np.complex64)


def tcm_decode(y):
    m = table((5, 2)) @ [2, 1]
    gaps = np.abs(y[:, None, None] - np.exp(1j * np.pi / 4 * np.array([m, m + 4]))) ** 2
    path, _ = run(gaps.min(axis=1))
    bits = []
    for n, register in enumerate(path):
        bits += [gaps[n, :, register].argmin(), register >> 2]
    return bits
