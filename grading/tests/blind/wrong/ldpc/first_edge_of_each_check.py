"""tanner_edges: row.index(entry) always finds the row's first 1, so that edge is repeated."""

import numpy as np


def tanner_edges(H: np.ndarray) -> list[tuple[int, int]]:
    edges = []
    for check, row in enumerate(H.tolist()):
        edges += [(check, row.index(entry)) for entry in row if entry == 1]
    return edges
