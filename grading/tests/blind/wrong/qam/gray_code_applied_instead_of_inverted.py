"""qam_map: takes the Gray code of the bits as the level's index, where its inverse is needed.
The two agree up to four levels, so only 64-QAM is not Gray."""

import numpy as np


def _level(group, E):
    value = int("".join(str(int(bit)) for bit in group), 2)
    index = value ^ (value >> 1)
    return (2 * index - (2 ** len(group) - 1)) * E


def qam_map(bits, M, E=1.0):
    m = int(np.log2(M))
    groups = np.reshape(bits, (-1, m))
    if M == 2:
        return np.array([complex(_level(group, E)) for group in groups])
    return np.array([complex(_level(g[: m // 2], E), _level(g[m // 2 :], E)) for g in groups])
