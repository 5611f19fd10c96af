"""Feed-forward convolutional codes of rate 1/n. The last axis is time, and any others are a batch.

An encoder starts from zeros and sends no tail. K is the bit length of the largest generator. A
*register* is the number made of the K newest inputs, with the newest as bit K − 1. It names a
branch of the trellis, from the state `register % 2**(K − 1)` to the state `register // 2`.
"""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import bdtrc

from modemlab_reference import Array
from modemlab_reference.theory import from_db, q_function

Generators = Sequence[int]
G75 = (0o7, 0o5)


def constraint_length(g: Generators) -> int:
    """K, the bit length of the largest generator.

    >>> constraint_length((0o171, 0o133))
    7
    """
    return int(max(g)).bit_length()


def branch_bits(g: Generators) -> Array:
    """The outputs for each register: output i is the parity of `register & g[i]`.

    >>> branch_bits((0o3, 0o1)).tolist()
    [[0, 0], [1, 1], [1, 0], [0, 1]]
    """
    registers = range(2 ** constraint_length(g))
    return np.array([[(register & int(x)).bit_count() % 2 for x in g] for register in registers])


def encode(u: ArrayLike, g: Generators = G75) -> Array:
    """c_i[n] = ⊕ⱼ (bit K − 1 − j of g[i])·u[n − j], with the outputs of one input together.

    >>> encode([1, 0, 1, 1])
    array([1, 1, 1, 0, 0, 0, 0, 1])
    """
    bits, K = np.asarray(u, dtype=int), constraint_length(g)
    registers = bits << (K - 1)
    for age in range(1, K):
        registers[..., age:] |= bits[..., :-age] << (K - 1 - age)
    return np.asarray(branch_bits(g)[registers]).reshape(*bits.shape[:-1], -1)


def survivors(costs: Array, start: ArrayLike | None = None) -> tuple[Array, Array]:
    """Add, compare and select: M'[s] = min over b of M[(2s + b) mod S] + costs[n, 2s + b].

    `costs` has the axes (time, register, block), and `start` is each state's first metric if the
    paths are not to start in state 0. Returns the b that won for each (time, state, block), and
    the last metric of each (state, block).

    >>> survivors(np.array([[[5.0], [0], [2], [0]]]))[1].ravel()
    array([5., 2.])
    """
    steps, registers, blocks = costs.shape
    states = registers // 2
    first = np.where(np.arange(states), np.inf, 0) if start is None else np.asarray(start, float)
    metrics = first[:, None]
    winners = np.empty((steps, states, blocks), dtype=bool)
    for n, cost in enumerate(costs.reshape(steps, 2, states, blocks)):
        paths = (cost + metrics).reshape(states, 2, blocks)
        np.less(paths[:, 1], paths[:, 0], out=winners[n])
        metrics = np.minimum(paths[:, 0], paths[:, 1])
    return winners, metrics


def trace_back(winners: Array, state: Array) -> Array:
    """The register at each (time, block) on the survivor that ends in each block's `state`.

    >>> trace_back(np.zeros((2, 4, 1), dtype=bool), np.array([1])).ravel()
    array([4, 2])
    """
    steps, states, blocks = winners.shape
    registers, block = np.empty((steps, blocks), dtype=int), np.arange(blocks)
    for n in reversed(range(steps)):
        registers[n] = 2 * state + winners[n, state, block]
        state = registers[n] & (states - 1)
    return registers


def cheapest_path(costs: Array) -> Array:
    """The register at each (time, block) on the path from state 0 with the least Σ costs.

    >>> cheapest_path(np.array([[[5.0], [0], [2], [0]]])).ravel()
    array([2])
    """
    winners, metrics = survivors(costs)
    return trace_back(winners, metrics.argmin(axis=0))


def branch_costs(y: ArrayLike, g: Generators = G75) -> Array:
    """Σᵢ cᵢ·yᵢ for each (time, register, block): a quarter of ‖y − (1 − 2c)‖², less a constant.

    >>> branch_costs([0.5, -2], (0o3, 0o1)).ravel()
    array([ 0. , -1.5,  0.5, -2. ])
    """
    values = np.asarray(y, dtype=float)
    steps = values.reshape(-1, values.shape[-1] // len(g), len(g)).transpose(1, 2, 0)
    return np.asarray(branch_bits(g).astype(float) @ np.ascontiguousarray(steps))


def viterbi_soft(y: ArrayLike, g: Generators = G75) -> Array:
    """An input u with the least ‖y − (1 − 2·encode(u))‖.

    >>> viterbi_soft([-1, 0.1, -1, 1, -0.1, -0.1])
    array([1, 0, 0])
    """
    inputs = cheapest_path(branch_costs(y, g)) >> (constraint_length(g) - 1)
    return np.asarray(inputs.T).reshape(*np.shape(y)[:-1], -1)


def viterbi(r: ArrayLike, g: Generators = G75) -> Array:
    """An input u whose encode(u) differs from the bits r in the fewest places.

    >>> viterbi([1, 1, 0, 0, 0, 0, 0, 1, 0, 1])
    array([1, 0, 1, 1, 0])
    """
    return viterbi_soft(1 - 2 * np.asarray(r, dtype=float), g)


def bit_spectrum(g: Generators = G75, most: int = 20) -> dict[int, int]:
    """B_d for d ≤ most: the input ones on all the detours from state 0 with d output ones.

    >>> bit_spectrum(G75, 8)
    {5: 1, 6: 4, 7: 12, 8: 32}
    """
    weights = branch_bits(g).sum(axis=1).tolist()
    states = len(weights) // 2
    spectrum: Counter[int] = Counter()
    paths = Counter({(states // 2, weights[states], 1): 1})  # By state, output ones, input ones.
    for _ in range(states * (most + 1)):
        longer: Counter[tuple[int, int, int]] = Counter()
        for (state, d, ones), number in paths.items():
            if d <= most and state == 0:
                spectrum[d] += ones * number
            elif d <= most:
                for bit, register in enumerate((state, state + states)):
                    longer[register // 2, d + weights[register], ones + bit] += number
        paths = longer
    if paths:
        raise ValueError("The code is catastrophic: a detour can go on without output ones.")
    return dict(sorted(spectrum.items()))


def soft_union_bound(ebn0_db: ArrayLike, g: Generators = G75) -> Array:
    """BER ≤ Σ B_d·Q(√(2d·R·Eb/N0)), up to d = 20 and capped at ½.

    >>> f"{soft_union_bound(6):.1e}"
    '7.3e-06'
    """
    esn0 = from_db(ebn0_db) / len(g)
    terms = [b * q_function(np.sqrt(2 * d * esn0)) for d, b in bit_spectrum(g).items()]
    return np.asarray(np.minimum(np.sum(terms, axis=0), 0.5))


def hard_union_bound(ebn0_db: ArrayLike, g: Generators = G75) -> Array:
    """BER ≤ Σ B_d·P(most of d bits are wrong), a tie counting half, up to d = 20 and capped at ½.

    >>> f"{hard_union_bound(8):.1e}"
    '1.3e-05'
    """
    p = q_function(np.sqrt(2 * from_db(ebn0_db) / len(g)))
    spectrum = bit_spectrum(g).items()
    terms = [b * (bdtrc(d // 2, d, p) + bdtrc((d - 1) // 2, d, p)) / 2 for d, b in spectrum]
    return np.asarray(np.minimum(np.sum(terms, axis=0), 0.5))
