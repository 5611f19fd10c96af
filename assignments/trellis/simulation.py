"""Provided: the links around your functions. Run it, and change it as you like."""

from functools import partial

import numpy as np
import trellis
from drawing import draw_path, draw_trellis
from matplotlib.figure import Figure
from scipy.special import bdtrc

from modemlab import ber, plots, script

EBN0_DB = range(1, 7)
BLOCKS = 40
BITS, COUNTED = 500, 490  # No tail protects the last bits of a block.
G = (0o7, 0o5)

rng = np.random.default_rng()


def noise(n: int, esn0: float) -> np.ndarray:
    """Real noise for symbols of unit energy."""
    return rng.normal(0, (2 * esn0) ** -0.5, n)


def count(sent: np.ndarray, decided: np.ndarray) -> tuple[int, int]:
    return int(np.sum(np.ravel(decided)[:COUNTED] != sent[:COUNTED])), COUNTED


def coded(ebn0_db: float, soft: bool) -> tuple[int, int]:
    u = rng.integers(0, 2, BITS)
    x = 1 - 2.0 * np.ravel(trellis.conv_encode(u.copy(), G))
    y = x + noise(len(x), 10 ** (ebn0_db / 10) / len(G))
    return count(u, trellis.viterbi_soft(y, G) if soft else trellis.viterbi((y < 0).astype(int), G))


def uncoded(ebn0_db: float) -> tuple[int, int]:
    u = rng.integers(0, 2, BITS)
    return count(u, 1 - 2 * u + noise(BITS, 10 ** (ebn0_db / 10)) < 0)


def tcm(ebn0_db: float) -> tuple[int, int]:
    bits = rng.integers(0, 2, BITS)
    x = np.ravel(trellis.tcm_encode(bits.copy()))
    return count(bits, trellis.tcm_decode(x + noise(BITS, 2 * 10 ** (ebn0_db / 10)).view(complex)))


def union_bound(ebn0_db: np.ndarray, soft: bool) -> np.ndarray:
    """For the default generators."""
    d, ebn0 = np.arange(5, 21)[:, None], 10 ** (ebn0_db / 10)
    p = ber.gaussian_tail(np.sqrt(ebn0))
    hard = (bdtrc(d // 2, d, p) + bdtrc((d - 1) // 2, d, p)) / 2
    pairwise = ber.gaussian_tail(np.sqrt(d * ebn0)) if soft else hard
    return np.asarray(np.minimum(np.sum((d - 4) * 2.0 ** (d - 5) * pairwise, axis=0), 0.5))


def path() -> Figure:
    u = rng.integers(0, 2, 10)
    r = np.ravel(trellis.conv_encode(u.copy())).astype(int)
    r[rng.choice(len(r), 2, replace=False)] ^= 1
    figure, (ax,) = plots.panels(height=3.0)
    draw_trellis(ax, r)
    draw_path(ax, u, **{**plots.REFERENCE, "label": "sent, before two errors"})
    draw_path(ax, trellis.viterbi(r), **plots.STUDENT)
    ax.legend(loc="lower center", ncols=2)
    return figure


def main() -> dict[str, Figure]:
    figures = {"path.png": path()}
    curves = [ber.measure("uncoded", uncoded, EBN0_DB, BLOCKS, ber.uncoded_ber)]
    for label, soft in (("hard decisions", False), ("soft decisions", True)):
        bound = partial(union_bound, soft=soft) if G == (0o7, 0o5) else None
        curves.append(ber.measure(label, partial(coded, soft=soft), EBN0_DB, BLOCKS, bound))
        curves[-1].theory_label = "union bound"
    figures["ber.png"] = plots.ber_figure(curves)
    try:
        curves.append(ber.measure("TCM", tcm, EBN0_DB, BLOCKS))
        figures["tcm.png"] = plots.ber_figure([curves[0], curves[-1]])
    except NotImplementedError:
        print("tcm.png needs tcm_encode and tcm_decode, which are not both written yet.")
    print("\n\n".join(map(ber.table, curves)))
    return figures


if __name__ == "__main__":
    script.run(main)
