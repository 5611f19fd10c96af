"""viterbi_soft: Every state starts at cost 0, although the encoder starts in state 0."""

import numpy as np


def viterbi_soft(y: np.ndarray, g: tuple[int, ...] = (0o7, 0o5)) -> np.ndarray:
    K = max(g).bit_length()
    states = 2 ** (K - 1)
    sent = np.array([[(-1) ** bin(reg & gen).count("1") for gen in g] for reg in range(2**K)])
    origin = np.arange(2**K) % states
    cost = np.zeros(states)
    choices = []
    for values in np.reshape(y, (-1, len(g))):
        total = (cost[origin] + ((values - sent) ** 2).sum(axis=1)).reshape(states, 2)
        choices.append(total.argmin(axis=1))
        cost = total.min(axis=1)
    state = int(cost.argmin())
    bits = []
    for choice in reversed(choices):
        reg = 2 * state + int(choice[state])
        bits.append(reg >> (K - 1))
        state = reg % states
    return np.array(bits[::-1])
