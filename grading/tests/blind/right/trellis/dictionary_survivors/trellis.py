"""Tuples as states, survivors as strings in a dictionary, and a two-colouring of neighbours."""

import cmath
import math
from itertools import combinations, product


def code_table(g):
    K = int(max(g)).bit_length()
    taps = [format(generator, f"0{K}b") for generator in g]
    return K, {
        window: [sum(bit for bit, tap in zip(window, row) if tap == "1") % 2 for row in taps]
        for window in product((0, 1), repeat=K)
    }


def conv_encode(u, g=(0o7, 0o5)):
    K, table = code_table(g)
    window, out = (0,) * K, []
    for bit in u:
        window = (int(bit), *window[:-1])
        out += table[window]
    return out


def search(start, received, branches):
    survivors = {start: (0, "")}
    for value in received:
        new = {}
        for state, (cost, path) in survivors.items():
            for target, extra, label in branches(state, value):
                if target not in new or cost + extra <= new[target][0]:
                    new[target] = cost + extra, path + label
        survivors = new
    return [int(digit) for digit in min(survivors.values())[1]]


def viterbi(r, g=(0o7, 0o5)):
    return viterbi_soft([-1 if bit else 1 for bit in r], g)


def viterbi_soft(y, g=(0o7, 0o5)):
    K, table = code_table(g)

    def branches(state, values):
        for bit in (0, 1):
            window = (bit, *state)
            cost = sum((v - 1 + 2 * c) ** 2 for v, c in zip(values, table[window]))
            yield window[:-1], cost, str(bit)

    return search((0,) * (K - 1), zip(*[map(float, y)] * len(g)), branches)


def partition(points):
    least = min(abs(a - b) for a, b in combinations(points, 2))
    side = {}

    def paint(i, colour):
        side[i] = colour
        for j, z in enumerate(points):
            if j not in side and abs(z - points[i]) < 1.01 * least:
                paint(j, 1 - colour)

    paint(0, 1)
    return tuple([points[i] for i in side if side[i] == colour] for colour in (0, 1))


def symbol(u, v, state):
    return cmath.rect(1, math.pi / 4 * (4 * u + 2 * (v ^ state[1]) + state[0]))


def tcm_encode(bits):
    state, out = (0, 0), []
    for u, v in zip(bits[::2], bits[1::2]):
        out.append(symbol(u, v, state))
        state = v, state[0]
    return out


def tcm_decode(y):
    def branches(state, z):
        for u, v in product((0, 1), repeat=2):
            yield (v, state[0]), abs(z - symbol(u, v, state)) ** 2, f"{u}{v}"

    return search((0, 0), map(complex, y), branches)
