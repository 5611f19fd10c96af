import cmath
import itertools
import math


def outputs(register, g):
    """The register is a tuple with the newest input first."""
    out = []
    for generator in g:
        taps = bin(generator)[2:].zfill(len(register))
        out.append(sum(int(tap) * bit for tap, bit in zip(taps, register)) % 2)
    return out


def conv_encode(u, g=(0o7, 0o5)):
    register = (0,) * len(bin(max(g))[2:])
    code = []
    for bit in u:
        register = (int(bit),) + register[:-1]
        code += outputs(register, g)
    return code


def viterbi(r, g=(0o7, 0o5)):
    return viterbi_soft([1 - 2 * int(bit) for bit in r], g)


def viterbi_soft(y, g=(0o7, 0o5)):
    K, n = len(bin(max(g))[2:]), len(g)
    y = [float(value) for value in y]
    sent = {}
    for register in itertools.product([0, 1], repeat=K):
        sent[register] = [1 - 2 * bit for bit in outputs(register, g)]
    survivors = {(0,) * (K - 1): (0, "")}
    for i in range(int(len(y) / n)):
        piece = y[i * n : i * n + n]
        new = {}
        for state, (cost, path) in survivors.items():
            for bit in (1, 0):
                register = (bit,) + state
                total = cost + sum((a - b) ** 2 for a, b in zip(piece, sent[register]))
                if register[:-1] not in new or total <= new[register[:-1]][0]:
                    new[register[:-1]] = (total, path + str(bit))
        survivors = new
    return [int(c) for c in min(survivors.values())[1]]


def least_distance(points):
    return min(abs(a - b) for a, b in itertools.combinations(points, 2))


def partition(points):
    points = [complex(p) for p in points]
    best, answer = -1, None
    for first in itertools.combinations(points, int(len(points) / 2)):
        if least_distance(first) > best:
            second = [p for p in points if p not in first]
            d = min(least_distance(first), least_distance(second))
            if d > best:
                best, answer = d, [second, list(first)]
    return answer


def symbol(u, v, v1, v2):
    return cmath.exp(2j * math.pi * (4 * u + 2 * ((v + v2) % 2) + v1) / 8)


def tcm_encode(bits):
    bits = [int(b) for b in bits]
    v1 = v2 = 0
    out = []
    while bits:
        u, v = bits.pop(0), bits.pop(0)
        out.append(symbol(u, v, v1, v2))
        v1, v2 = v, v1
    return out


def tcm_decode(y):
    survivors = {(0, 0): (0, "")}
    for value in y:
        value = complex(value)
        new = {}
        for (v1, v2), (cost, path) in survivors.items():
            for u, v in itertools.product([0, 1], repeat=2):
                total = cost + abs(value - symbol(u, v, v1, v2)) ** 2
                if (v, v1) not in new or total < new[v, v1][0]:
                    new[v, v1] = (total, path + str(u) + str(v))
        survivors = new
    return [int(c) for c in min(survivors.values())[1]]


print(conv_encode([1, 0, 1, 1]), viterbi([1, 1, 1, 0, 0, 0, 0, 1]))
