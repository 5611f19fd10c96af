"""Provided: the whole link around your functions. Run it, and change it as you like."""

from functools import partial

import numpy as np
import turbo
from matplotlib.figure import Figure

from modemlab import ber, plots, script

EBN0_DB = [0, 0.5, 1, 1.5, 2]
ITERATIONS = [1, 2, 4]
BLOCKS, BITS = 20, 200

rng = np.random.default_rng()
PERM = rng.permutation(BITS)


def block(ebn0_db: float, iterations: int) -> tuple[int, int]:
    """Send one block, and return its bit errors and its bits."""
    u = rng.integers(0, 2, BITS)
    c = np.array([u, np.ravel(turbo.rsc_parity(u.copy())), np.ravel(turbo.rsc_parity(u[PERM]))])
    variance = 3 / (2 * 10 ** (ebn0_db / 10))  # Three sent bits share the energy of one input.
    y = 1 - 2.0 * c + np.sqrt(variance) * rng.normal(size=c.shape)
    Ls, Lp1, Lp2 = 2 * y / variance
    decided = np.ravel(turbo.turbo_decode(Ls, Lp1, Lp2, PERM, iterations)) < 0
    return int(np.sum(decided != u)), BITS


def main() -> dict[str, Figure]:
    curves = [
        ber.measure(f"iteration {n}", partial(block, iterations=n), EBN0_DB, BLOCKS)
        for n in ITERATIONS
    ]
    print("\n\n".join(map(ber.table, curves)))
    curves[0].theory, curves[0].theory_label = ber.trace(ber.uncoded_ber, EBN0_DB), "no coding"
    return {"ber.png": plots.ber_figure(curves)}


if __name__ == "__main__":
    script.run(main)
