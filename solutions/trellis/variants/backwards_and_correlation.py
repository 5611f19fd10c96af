"""The best gain still to come, worked out from the end. Its trellis comes from its own encoders."""

import numpy as np


def conv_encode(u, g=(0o7, 0o5)):
    K = int(np.log2(max(g))) + 1
    rows = [np.convolve(u, [x >> k & 1 for k in reversed(range(K))])[: len(u)] for x in g]
    return (np.array(rows).T % 2 == 1).reshape(1, -1)


def histories(K):
    """The oldest input first, so the newest is the lowest bit of the row's number."""
    return np.arange(2**K)[:, None] >> np.arange(K)[::-1] & 1


def plan(gains):
    half = gains.shape[1] // 2
    ahead, choices = np.zeros(half), []
    for gain in gains[::-1]:
        options = (gain + np.tile(ahead, 2)).reshape(half, 2)
        choices.append(options[:, 1] >= options[:, 0])
        ahead = options.max(axis=1)
    branches = [0]
    for choice in choices[::-1]:
        state = branches[-1] % half
        branches.append(2 * state + int(choice[state]))
    return np.array(branches[1:])


def viterbi_soft(y, g=(0o7, 0o5)):
    sent = [np.ravel(conv_encode(h, g))[-len(g) :] for h in histories(max(g).bit_length())]
    return (plan(y.reshape(-1, len(g)) @ np.where(sent, -1, 1).T) % 2).reshape(-1, 1)


def viterbi(r, g=(0o7, 0o5)):
    r *= -2
    return viterbi_soft(r + 1, g).astype(float)


def partition(points):
    gaps = np.abs(points[:, None] - points)
    colours = np.zeros(len(points))
    colours[-1] = 1
    for _ in points:
        near = (gaps > 0) & (gaps < 1.01 * np.sort(gaps, axis=1)[:, 1].min())
        colours = np.sign(colours - near @ colours)
    return np.array([points[colours < 0], points[colours > 0]])


def tcm_encode(bits):
    coded = np.ravel(conv_encode(bits[1::2], (5, 2))).astype(int)
    return (-1.0) ** bits[::2] * 1j ** coded[::2] * np.sqrt(1j) ** coded[1::2]


def tcm_decode(y):
    x = np.array([tcm_encode(np.kron(h, [0, 1]))[-1] for h in histories(3)])
    along = np.outer(y, x.conj()).real
    branches = plan(np.abs(along))
    return np.column_stack([along[range(len(y)), branches] <= 0, branches % 2]).ravel()
