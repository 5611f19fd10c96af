"""Provided: speech through your quantiser and companders. Run it, and change it as you like."""

import sys
from pathlib import Path

import numpy as np
import pcm
from matplotlib.figure import Figure
from speech import RATE, speech

from modemlab import plots, script
from modemlab.errors import UserError
from modemlab.wav import read_wav, write_wav

L, PEAK, MU, A = 16, 0.5625, 255, 87.6
Q = 2 * PEAK / (L - 1)
SECONDS = 10
SOUNDS = ["original", "uniform", "ulaw", "Alaw"]


def quantised(x: np.ndarray) -> dict[str, np.ndarray]:
    """The signal after each of the three systems."""

    def uniform(y: np.ndarray) -> np.ndarray:
        return np.ravel(pcm.quan_uni(np.ravel(y).copy(), Q, L))

    def in_range(y: np.ndarray) -> np.ndarray:
        return np.asarray(np.clip(y, -PEAK, PEAK))

    by_mu = in_range(uniform(pcm.ulaw(PEAK, PEAK, in_range(x), MU)))
    by_a = in_range(uniform(pcm.Alaw(PEAK, PEAK, in_range(x), A)))
    return {
        "uniform": uniform(x),
        "ulaw": np.ravel(pcm.inv_ulaw(PEAK, PEAK, by_mu, MU)),
        "Alaw": np.ravel(pcm.inv_Alaw(PEAK, PEAK, by_a, A)),
    }


def sqnr(x: np.ndarray, xq: np.ndarray) -> float:
    return float(np.ravel(pcm.sqnr_db(x.copy(), xq.copy()))[0])


def recording() -> tuple[np.ndarray, int]:
    """The WAV file on the command line, scaled to PEAK, or else the provided signal."""
    if len(sys.argv) < 2:
        return speech(PEAK), RATE
    path = Path(sys.argv[1])
    x, rate = read_wav(path)
    if any(path.samefile(f"{name}.wav") for name in SOUNDS if Path(f"{name}.wav").exists()):
        raise UserError(f"This script would write over {path}. Give your recording another name.")
    x = x[: SECONDS * rate]
    if not x.any():
        raise UserError(f"{path} starts with nothing but silence. Record it again.")
    return PEAK * x / np.abs(x).max(), rate


def waveforms(sounds: dict[str, np.ndarray], rate: int) -> Figure:
    figure, axes = plots.panels(len(sounds), height=6.5)
    for ax, (name, x) in zip(axes, sounds.items(), strict=True):
        ax.plot(np.arange(len(x)) / rate, x, linewidth=0.5)
        ax.set(title=name, ylim=(-1.1 * PEAK, 1.1 * PEAK))
    axes[-1].set_xlabel("Time (s)")
    return figure


def against_level(x: np.ndarray) -> Figure:
    x = x[:: 1 + len(x) // 20_000]
    gains = 10 ** (np.arange(-40, 13, 4) / 20)
    levels_db = 20 * np.log10(gains * np.sqrt(np.mean(x**2)) / PEAK)
    found = [[sqnr(g * x, xq) for xq in quantised(g * x).values()] for g in gains]
    figure, (ax,) = plots.panels()
    ax.plot(levels_db, found, ".-", label=SOUNDS[1:])
    rule = levels_db + 10 * np.log10(PEAK**2 / (Q**2 / 12))
    ax.plot(levels_db, rule, "k", linewidth=1, label="an error power of q²/12")
    ax.set(xlabel="Input level (dB: rms over full scale)", ylabel="SQNR (dB)", title=f"L = {L}")
    ax.legend()
    return figure


def main() -> dict[str, Figure]:
    x, rate = recording()
    sounds = {"original": x, **quantised(x)}
    for name, sound in sounds.items():
        quality = "" if sound is x else f", with an SQNR of {sqnr(x, sound):.1f} dB"
        write_wav(f"{name}.wav", sound, rate)
        print(f"Saved {name}.wav{quality}")
    return {"speech.png": waveforms(sounds, rate), "sqnr.png": against_level(x)}


if __name__ == "__main__":
    script.run(main)
