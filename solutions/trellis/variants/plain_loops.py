"""Tuples as states, whole paths in a dictionary, and the later path at a tie."""

import cmath
from itertools import combinations


def step(state, bit, g):
    register = (bit, *state)
    outputs = []
    for generator in g:
        taps = format(generator, "b").zfill(len(register))
        total = 0
        for tap, value in zip(taps, register):
            total += int(tap) * value
        outputs.append(total % 2)
    return register[:-1], outputs


def zeros(g):
    return (0,) * (len(bin(max(g))) - 3)


def conv_encode(u, g=(0o7, 0o5)):
    state, c = zeros(g), []
    for bit in u:
        state, outputs = step(state, int(bit), g)
        c += outputs
    return c


def search(start, steps, branches):
    paths = {start: (0, [])}
    for n in range(steps):
        longer = {}
        for state, (cost, inputs) in paths.items():
            for following, bits, more in branches(n, state):
                if following not in longer or cost + more <= longer[following][0]:
                    longer[following] = (cost + more, inputs + bits)
        paths = longer
    return min(paths.values())[1]


def decode(received, g, distance):
    def branches(n, state):
        for bit in (0, 1):
            following, outputs = step(state, bit, g)
            cost = 0
            for i in range(len(g)):
                cost += distance(received[n * len(g) + i], outputs[i])
            yield following, [bit], cost

    return search(zeros(g), len(received) // len(g), branches)


def viterbi(r, g=(0o7, 0o5)):
    return decode(r, g, lambda got, bit: int(got != bit))


def viterbi_soft(y, g=(0o7, 0o5)):
    return decode(y, g, lambda got, bit: (got - (1 - 2 * bit)) ** 2)


def partition(points):
    points = [complex(p) for p in points]
    best, halves = -1, None
    for chosen in combinations(points[1:], len(points) // 2):
        rest = [p for p in points if p not in chosen]
        least = min(abs(a - b) for half in (chosen, rest) for a, b in combinations(half, 2))
        if least > best:
            best, halves = least, (list(chosen), rest)
    return halves


def symbol(u, v, state):
    return cmath.exp(2j * cmath.pi * (4 * u + 2 * (v ^ state[1]) + state[0]) / 8)


def tcm_encode(bits):
    state, symbols = (0, 0), []
    for n in range(0, len(bits), 2):
        symbols.append(symbol(int(bits[n]), int(bits[n + 1]), state))
        state = (int(bits[n + 1]), state[0])
    return symbols


def tcm_decode(y):
    def branches(n, state):
        for u in (0, 1):
            for v in (0, 1):
                yield (v, state[0]), [u, v], abs(y[n] - symbol(u, v, state)) ** 2

    return search((0, 0), len(y), branches)
