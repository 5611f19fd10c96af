"""The handout's figures. `modemlab build ofdm` draws them."""

import numpy as np
from link import G, N
from matplotlib.figure import Figure

from modemlab.plots import COLOURS, panels
from modemlab_grading.diagrams import block_diagram
from modemlab_reference.ofdm import add_prefix, ofdm_modulate
from modemlab_reference.qam import qam_map


def chain() -> Figure:
    return block_diagram(
        ["symbols P", "*ofdm_\nmodulate", "*add_prefix", "taps h,\nnoise"],
        ["*remove_\nprefix", "*ofdm_\ndemodulate", "*equalize", "decisions"],
    )


def carriers() -> Figure:
    figure, (ax,) = panels(height=2.6)
    f = np.linspace(0, N, 800)
    for k in range(1, N):
        ax.plot(f, np.sinc(f - k) / np.sinc((f - k) / (2 * N)), color=COLOURS[k - 1], linewidth=1.2)
    ax.set(xlabel="Frequency, in turns a symbol (k)", ylabel="Amplitude", xlim=(0, N))
    return figure


def prefix() -> Figure:
    bits = np.random.default_rng(3).integers(0, 2, 4 * (N - 1))
    s = add_prefix(ofdm_modulate(qam_map(bits, 4).reshape(2, -1), N), N, G)
    figure, (ax,) = panels(height=2.8)
    ax.plot(s, ".-", color="grey")
    for symbol in range(2):
        for offset, name in ((0, "prefix"), (2 * N, "end")):
            n = symbol * (2 * N + G) + offset + np.arange(G)
            ax.plot(n, s[n], "o-", color=COLOURS[symbol])
            ax.axvspan(n[0] - 0.5, n[-1] + 0.5, color=COLOURS[symbol], alpha=0.12)
            ax.text(n.mean(), 1.25 * s.max(), name, ha="center", fontsize=9, color=COLOURS[symbol])
    ax.set(xlabel="Sample", ylabel="s", title=f"N = {N}, G = {G}", ylim=(None, 1.6 * s.max()))
    return figure


FIGURES = [chain, carriers, prefix]
