"""The greatest correlation found from the end backwards, an exhaustive partition, and columns."""

from itertools import combinations

import numpy as np


def taps(g):
    return np.array(g)[:, None] >> np.arange(int(max(g)).bit_length())[::-1] & 1


def conv_encode(u, g=(0o7, 0o5)):
    return np.column_stack([np.convolve(u, row)[: len(u)] % 2 for row in taps(g)]).reshape(-1, 1)


def best_inputs(gains, target):
    """gains[n, state, input] is a branch's reward, and target[state, input] is where it ends."""
    ahead, policy = np.zeros(len(target)), []
    for gain in gains[::-1]:
        totals = gain + ahead[target]
        policy.append(totals.argmax(axis=1))
        ahead = totals.max(axis=1)
    state, inputs = 0, []
    for choice in reversed(policy):
        inputs.append(choice[state])
        state = target[state, choice[state]]
    return np.array(inputs)[:, None]


def decode(y, g):
    K = taps(g).shape[1]
    registers = np.arange(2**K).reshape(-1, 2)
    sent = 1 - 2 * ((registers[..., None] >> np.arange(K) & 1) @ taps(g).T % 2)
    gains = np.einsum("ng,sig->nsi", np.reshape(y, (-1, len(g))), sent)
    return best_inputs(gains, registers % len(registers))


def viterbi(r, g=(0o7, 0o5)):
    return decode(0.5 - r, g)


def viterbi_soft(y, g=(0o7, 0o5)):
    return decode(y, g)


def partition(points):
    n = len(points)
    distances = np.abs(points[:, None] - points) + np.diag(np.full(n, np.inf))
    halves = np.array([np.bincount(c, minlength=n) for c in combinations(range(n - 1), n // 2)])
    together = halves[:, :, None] == halves[:, None, :]
    best = halves[np.where(together, distances, np.inf).min(axis=(1, 2)).argmax()]
    return np.sort(points[best == 1]), np.sort(points[best == 0])


def tcm_encode(bits):
    u, v = bits[::2], np.r_[0, 0, bits[1::2]]
    return np.exp(0.25j * np.pi * (4 * u + 2 * (v[2:] ^ v[:-2]) + v[1:-1]))[:, None]


def tcm_decode(y):
    state, pair = np.indices((4, 4))
    m = 4 * (pair >> 1) + 2 * ((pair & 1) ^ (state >> 1)) + (state & 1)
    gains = np.multiply.outer(y, np.exp(-0.25j * np.pi * m)).real
    pairs = best_inputs(gains, (2 * state + (pair & 1)) % 4)
    return np.hstack(divmod(pairs, 2)).reshape(-1, 1)
