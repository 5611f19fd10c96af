"""viterbi: new_cost is another name for cost and not a copy, so some states build on costs that
already include the current step."""

import numpy as np


def viterbi(r, g=(0o7, 0o5)):
    K = int(max(g)).bit_length()
    states = 2 ** (K - 1)
    outputs = [[bin(reg & gen).count("1") % 2 for gen in g] for reg in range(2 * states)]
    cost = [0] + [10**6] * (states - 1)
    history = []
    for word in np.reshape(r, (-1, len(g))).tolist():
        new_cost = cost
        sources = []
        for state in range(states):
            options = []
            for reg in (2 * state, 2 * state + 1):
                distance = sum(a != b for a, b in zip(word, outputs[reg]))
                options.append((cost[reg % states] + distance, reg % states))
            new_cost[state], source = min(options)
            sources.append(source)
        cost = new_cost
        history.append(sources)
    state = cost.index(min(cost))
    bits = []
    for sources in reversed(history):
        bits.append(state >> (K - 2))
        state = sources[state]
    return bits[::-1]
