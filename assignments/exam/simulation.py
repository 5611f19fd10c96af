"""Provided: your answers to questions 1 and 2, drawn. Run it, and change it as you like."""

import exam
import numpy as np
from matplotlib.figure import Figure

from modemlab import plots, script

rng = np.random.default_rng()


def ternary_errors(A: float, sigma: float, symbols: int = 100_000) -> float:
    """The share of noisy levels that your thresholds take for another level."""
    thresholds, _ = exam.ternary_pam(A, sigma)
    sent = rng.integers(0, 3, symbols)
    received = np.array([-A, 0, A])[sent] + rng.normal(0, sigma, symbols)
    return float(np.mean(np.digitize(received, np.sort(np.ravel(thresholds))) != sent))


def question1() -> Figure:
    figure, (left, right) = plots.panels(columns=2, height=3.2)
    levels = np.arange(1.0, 7.0)
    left.semilogy(levels, [ternary_errors(A, 1.0) for A in levels], "o", label="measured")
    left.plot(levels, [exam.ternary_pam(A, 1.0)[1] for A in levels], "k", label="your pe")
    left.set(xlabel="A/σ", ylabel="Symbol error rate", title="1a")
    left.legend()
    inner, outer = exam.qam8_radii(1.0)
    circle = np.exp(0.25j * np.pi * np.arange(8))
    rings = {"8-QAM": np.tile(np.ravel([outer, inner]), 4), "8-PSK": exam.psk_radius(1.0, 8)}
    for (label, radii), marker in zip(rings.items(), "ox", strict=True):
        right.plot((radii * circle).real, (radii * circle).imag, marker, label=label)
    right.set(aspect="equal", title="1c, with A = 1")
    right.legend(loc="center", fontsize=7)
    return figure


def question2() -> Figure:
    figure, (upper, lower) = plots.panels(rows=2, height=5.0)
    f = np.linspace(-6000, 6000, 200)
    upper.plot(f, np.ravel(exam.dsb_psd(f, 2400.0, 0.5, 3000.0)))
    upper.set(xlabel="f (Hz)", ylabel="Power density", title="2a: 2400 bit/s, α = 0.5, fc = 3 kHz")
    lower.plot(f / 2, np.ravel(exam.optimum_filter(f / 2, 2400.0, 2400.0)))
    lower.set(xlabel="f (Hz)", ylabel="|G(f)|", title="2b: fc = W = 2400 Hz")
    return figure


def main() -> dict[str, Figure]:
    """Only three questions count, so one that is not answered is passed over."""
    figures = {}
    for question in (question1, question2):
        try:
            figures[f"{question.__name__}.png"] = question()
        except NotImplementedError:
            print(f"{question.__name__}.png is left out: not all of its functions are written yet.")
    return figures


if __name__ == "__main__":
    script.run(main)
