"""Provided: plots of a waveform. Each `show` function opens a window and returns its figure."""

from collections.abc import Sequence

import matplotlib.pyplot as plt
import numpy as np
from comsig import sigWave
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from modemlab.errors import UserError
from modemlab.plots import COLOURS


def showft(sig_xt: sigWave, ff_lim: Sequence[float]) -> Figure:
    """The magnitude and phase of the Fourier transform X(f), with ff_lim = [f1, f2, llim].

    f1 and f2 are in Hz. If llim < 0, the magnitude is in dB below its peak, down to llim.
    Wherever the magnitude is not above llim, the phase is drawn as 0.
    """
    Fs = sig_xt.get_Fs()
    f, transform = _band(np.fft.fft(sig_xt.signal()) / Fs, Fs, ff_lim)
    phase = np.angle(transform * np.exp(-2j * np.pi * f * sig_xt.get_t0()), deg=True)
    llim = ff_lim[2]
    level = _decibels(np.abs(transform) ** 2, llim) if llim < 0 else np.abs(transform)
    figure, (top, bottom) = plt.subplots(2, sharex=True)
    top.plot(f, level)
    top.set(ylabel="|X(f)| (dB)" if llim < 0 else "|X(f)|", title="Fourier transform")
    # Rounding errors would make a phase of 180° jump between its two names.
    bottom.plot(f, np.where(level > llim, np.where(phase < -179.999, 180, phase), 0))
    bottom.set(xlabel="f (Hz)", ylabel="Phase (degrees)", ylim=(-190, 190))
    return _show(figure)


def showpsd(sig_xt: sigWave, ff_lim: Sequence[float], N: int) -> Figure:
    """The two-sided power spectral density, averaged over blocks of N samples.

    ff_lim is as for `showft`. The title gives the share of the power between f1 and f2.
    """
    if N < 1:
        raise UserError(f"N is the number of samples in a block, so it cannot be {N}.")
    x, Fs = sig_xt.signal(), sig_xt.get_Fs()
    N = min(int(N), len(x))
    blocks = x[: len(x) // N * N].reshape(-1, N)
    whole = np.mean(np.abs(np.fft.fft(blocks)) ** 2, axis=0) / (N * Fs)
    f, density = _band(whole, Fs, ff_lim)
    llim, share = ff_lim[2], density.sum() / (whole.sum() or 1)
    figure, ax = plt.subplots()
    ax.plot(f, _decibels(density, llim) if llim < 0 else density)
    ax.set(xlabel="f (Hz)", ylabel="S(f) (dB)" if llim < 0 else "S(f) (per Hz)")
    ax.set_title(f"Power spectral density: {100 * share:.1f} % of the power is in this band")
    return _show(figure)


def showeye(sig_rt: sigWave, FB: float, NTd: int = 50, dispparms: Sequence[float] = ()) -> Figure:
    """An eye diagram of NTd traces, with dispparms = [delay, width, ylim1, ylim2].

    Each trace starts at a t = (n + delay)·TB and is `width` symbols long.
    """
    figure, ax = plt.subplots()
    draw_eye(ax, sig_rt, FB, NTd, *dispparms[:2])
    if len(dispparms) == 4:
        ax.set_ylim(dispparms[2], dispparms[3])
    return _show(figure)


def draw_eye(
    ax: Axes,
    sig_rt: sigWave,
    FB: float,
    traces: int = 50,
    delay: float = -1,
    width: float = 2,
    *,
    colour: str = COLOURS[0],
) -> None:
    """Draw an eye diagram into axes of your own."""
    t, r = sig_rt.timeAxis() * FB, np.ravel(sig_rt.signal())
    margin = 0.5 * FB / sig_rt.get_Fs()
    starts = np.arange(np.ceil(t[0] - delay), t[-1] + margin - delay - width)[:traces]
    if not len(starts):
        raise UserError(f"No trace of {width} symbols fits into this signal. Use a longer one.")
    for n in starts:
        shown = np.abs(t - n - delay - width / 2) <= width / 2 + margin
        ax.plot(t[shown] - n, r[shown], color=colour, linewidth=0.6, alpha=0.7)
    ax.set_xlabel("t/TB")


def _band(bins: np.ndarray, Fs: float, ff_lim: Sequence[float]) -> tuple[np.ndarray, np.ndarray]:
    """The frequencies from f1 to f2, and the bins of a DFT there."""
    k = np.arange(np.ceil(ff_lim[0] * len(bins) / Fs), np.floor(ff_lim[1] * len(bins) / Fs) + 1)
    if not len(k):
        raise UserError(f"No frequency lies from {ff_lim[0]} to {ff_lim[1]} Hz. Widen the band.")
    k = k[: len(bins)]  # Beyond one period of Fs the spectrum only repeats.
    return k * Fs / len(bins), bins.take(k.astype(int), mode="wrap")


def _decibels(power: np.ndarray, floor: float) -> np.ndarray:
    with np.errstate(divide="ignore"):
        return np.asarray(np.maximum(10 * np.log10(power / (power.max() or 1)), floor))


def _show(figure: Figure) -> Figure:
    for ax in figure.axes:
        ax.grid(alpha=0.3)
    plt.show()
    return figure
