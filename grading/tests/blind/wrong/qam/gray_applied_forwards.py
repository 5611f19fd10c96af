"""qam_map: It Gray-encodes the bits to get the level index, where it must Gray-decode them."""

import numpy as np


def _level(group, E):
    value = int("".join(str(int(bit)) for bit in group), 2)
    index = value ^ (value >> 1)
    return (2 * index - (2 ** len(group) - 1)) * E


def qam_map(bits: np.ndarray, M: int, E: float = 1.0) -> np.ndarray:
    m = int(np.log2(M))
    points = []
    for start in range(0, len(bits), m):
        group = bits[start : start + m]
        if M == 2:
            points.append(complex(_level(group, E), 0))
        else:
            points.append(complex(_level(group[: m // 2], E), _level(group[m // 2 :], E)))
    return np.array(points)
