import random

import numpy as np
from codes import SMALL


def tanner_edges(H):
    edges = []
    for bit in range(len(H[0])):
        for check in range(len(H)):
            if H[check][bit] == 1:
                edges.insert(0, [check, bit])
    return edges


def syndrome(H, y):
    return [bool(count % 2 == 1) for count in np.dot(H, y)]


def bit_flip(H, r, max_iter=20):
    rounds = 0
    while any(syndrome(H, r)) and rounds < max_iter:
        s = syndrome(H, r)
        counts = np.zeros(len(r))
        for check in range(len(H)):
            if s[check]:
                counts += H[check]
        highest = max(counts)
        j = random.choice([j for j in range(len(r)) if counts[j] == highest])
        r[j] = 1 - r[j]
        rounds += 1
    return [r, not any(syndrome(H, r))]


print(bit_flip(SMALL, np.array([1, 0, 1, 0, 1, 1])))
