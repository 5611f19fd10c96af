"""Viterbi decoding and trellis-coded modulation. Write the six functions; see README.md."""

import numpy as np


### BEGIN SOLUTION
def _outputs(g: tuple[int, ...]) -> np.ndarray:
    """The code bits for each value of the encoder's register, whose top bit is the newest input."""
    registers = range(2 ** max(g).bit_length())
    return np.array([[(register & x).bit_count() % 2 for x in g] for register in registers])


def _best_inputs(costs: np.ndarray) -> np.ndarray:
    """The inputs on the cheapest path from state 0, given the cost of each (time, register)."""
    states = costs.shape[1] // 2
    entering = np.arange(2 * states).reshape(states, 2)
    leaves = entering % states
    metrics = np.where(np.arange(states) == 0, 0, np.inf)
    winners = []
    for cost in costs:
        candidates = metrics[leaves] + cost[entering]
        winners.append(candidates.argmin(axis=1))
        metrics = candidates.min(axis=1)
    state, inputs = np.argmin(metrics), []
    for winner in reversed(winners):
        bit, state = divmod(entering[state, winner[state]], states)
        inputs.append(bit)
    return np.array(inputs[::-1])


### END SOLUTION


def conv_encode(u: np.ndarray, g: tuple[int, ...] = (0o7, 0o5)) -> np.ndarray:
    """Encode from a register of zeros, without a tail: one bit a generator for each input.

    K is the bit length of the largest generator, and bit K − 1 of each taps the newest input.
    [1, 0, 1, 1] gives [1, 1, 1, 0, 0, 0, 0, 1].
    """
    ### BEGIN SOLUTION
    taps = [[x >> k & 1 for k in reversed(range(max(g).bit_length()))] for x in g]
    return np.column_stack([np.convolve(u, tap)[: len(u)] % 2 for tap in taps]).ravel()
    ### END SOLUTION


def viterbi(r: np.ndarray, g: tuple[int, ...] = (0o7, 0o5)) -> np.ndarray:
    """Find an input u for which conv_encode(u, g) differs from the bits r in the fewest places."""
    ### BEGIN SOLUTION
    steps = r.reshape(len(r) // len(g), 1, len(g))
    return _best_inputs(np.count_nonzero(steps != _outputs(g), axis=2))
    ### END SOLUTION


def viterbi_soft(y: np.ndarray, g: tuple[int, ...] = (0o7, 0o5)) -> np.ndarray:
    """Find an input u with the least Σ(y − x)², where x is conv_encode(u, g) sent as ±1.

    A 0 is sent as +1.
    """
    ### BEGIN SOLUTION
    # Σ(y − x)² = Σ(y − 1)² + 4·Σ y·c, and only the last sum depends on the code bits c.
    return _best_inputs(y.reshape(len(y) // len(g), len(g)) @ _outputs(g).T)
    ### END SOLUTION


def partition(points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Split the points into two equal halves, with the largest least distance inside a half."""
    ### BEGIN SOLUTION
    # Nearest neighbours must part, so a half is whatever lies an even number of hops from a point.
    distances = np.abs(points[:, None] - points)
    neighbours = np.isclose(distances, distances[distances > 0].min())
    is_first, *_ = np.linalg.matrix_power(neighbours, len(points))
    return points[is_first], points[~is_first]
    ### END SOLUTION


def tcm_encode(bits: np.ndarray) -> np.ndarray:
    """Send each pair (u, v) as exp(j2πm/8), with m = 4u[n] + 2(v[n] ⊕ v[n−2]) + v[n−1]."""
    ### BEGIN SOLUTION
    u, v = bits[0::2], np.concatenate([[0, 0], bits[1::2]])
    m = np.multiply(4, u) + 2 * (v[2:] != v[:-2]) + v[1:-1]
    return np.asarray(np.exp(2j * np.pi * m / 8))
    ### END SOLUTION


def tcm_decode(y: np.ndarray) -> np.ndarray:
    """Find bits u, v, u, v, ... with the least Σ|y − x|², where x is tcm_encode(bits)."""
    ### BEGIN SOLUTION
    # Each branch has a point x for u = 0, and −x for u = 1. The nearer one counts.
    x = np.exp(2j * np.pi * (_outputs((0o5, 0o2)) @ [2, 1]) / 8)
    bits = np.zeros(2 * len(y), dtype=int)
    bits[1::2] = _best_inputs(-np.abs(np.real(y[:, None] / x)))
    chosen = tcm_encode(bits)
    bits[0::2] = np.abs(y + chosen) < np.abs(y - chosen)
    return bits
    ### END SOLUTION
