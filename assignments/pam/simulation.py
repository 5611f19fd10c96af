"""Provided: your pulses, your filter and the whole link. Run it, and change it as you like."""

from functools import partial

import filtfun
import numpy as np
import pamfun
import ptfun
from comsig import sigSequ, sigWave
from matplotlib.figure import Figure
from showfun import draw_eye

from modemlab import ber, plots, script

FB, SPS = 1000, 8
FS = SPS * FB
PULSES: dict[str, list[float]] = {
    "rect": [],
    "man": [],
    "tri": [],
    "sinc": [4, 2],
    "rcf": [4, 0.4],
    "rrcf": [4, 0.4],
}
EBN0_DB = range(0, 9, 2)
BLOCKS, BITS = 20, 1000

rng = np.random.default_rng()


def send(ptype: str, symbols: np.ndarray, ebn0_db: float = np.inf) -> tuple[sigSequ, sigWave]:
    """The samples and the whole output of the matched filter, for symbols of ±1."""
    sig_st = pamfun.pam12(sigSequ(symbols, FB), FS, ptype, PULSES[ptype])
    s = np.ravel(sig_st.signal())
    energy = np.sum(s**2) / len(symbols)
    r = s + rng.normal(0, np.sqrt(energy / 2 / 10 ** (ebn0_db / 10)), len(s))
    return pamfun.pamrcvr10(sigWave(r, FS, sig_st.get_t0()), [FB, 0], ptype, PULSES[ptype])[:2]


def block(ptype: str, ebn0_db: float) -> tuple[int, int]:
    """Send one block, and return its bit errors and its bits."""
    symbols = rng.choice([-1.0, 1.0], BITS)
    sig_bn, _ = send(ptype, symbols, ebn0_db)
    return int(np.sum(np.sign(np.ravel(sig_bn.signal())) != symbols)), BITS


def pulses() -> Figure:
    figure, axes = plots.panels(3, 2, height=6)
    for ax, (ptype, pparms) in zip(axes, PULSES.items(), strict=True):
        p = np.ravel(ptfun.pampt(SPS, ptype, pparms))
        ax.plot((np.arange(len(p)) - len(p) // 2) / SPS, p, ".-")
        ax.set(title=ptype, xlabel="t/TB")
    return figure


def response() -> Figure:
    impulse = sigWave(np.arange(1600) == 800, 16000).scale(1.0)
    sig_yt, order = filtfun.trapfilt(impulse, 1000, 20, 0.2)
    figure, (ax,) = plots.panels()
    ax.plot(np.fft.rfftfreq(1600, 1 / 16000), np.abs(np.fft.rfft(np.ravel(sig_yt.signal()))))
    ax.set(xlim=(0, 2000), xlabel="f (Hz)", ylabel="|H(f)|", title=f"trapfilt of order {order}")
    return figure


def eyes() -> Figure:
    figure, axes = plots.panels(3, 2, height=6)
    for ax, ptype in zip(axes, PULSES, strict=True):
        draw_eye(ax, send(ptype, rng.choice([-1.0, 1.0], 60))[1], FB)
        ax.set_title(f"{ptype}, filtered")
    return figure


def main() -> dict[str, Figure]:
    def theory(ebn0_db: np.ndarray) -> np.ndarray:
        return ber.gaussian_tail(np.sqrt(2 * 10 ** (ebn0_db / 10)))

    figures = {"pulses.png": pulses(), "filter.png": response(), "eyes.png": eyes()}
    curves = [ber.measure(ptype, partial(block, ptype), EBN0_DB, BLOCKS) for ptype in PULSES]
    curves[0].theory, curves[0].theory_label = ber.trace(theory, EBN0_DB), "theory without ISI"
    print(*map(ber.table, curves), sep="\n")
    return {**figures, "ber.png": plots.ber_figure(curves)}


if __name__ == "__main__":
    script.run(main)
