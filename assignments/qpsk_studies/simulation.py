"""Provided: a start for your studies. Run it, and change it as you like."""

import sys
from importlib import import_module

import numpy as np
import qpsk_studies as tools
from channel import RECTANGLE, Q, receive, transmit
from matplotlib.figure import Figure
from signals import random_data, root_raised_cosine, training_sequence

from modemlab import ber, plots, script

try:
    link = import_module("qpsk")
except ModuleNotFoundError as error:
    if error.name != "qpsk":
        raise
    sys.exit("Copy your qpsk.py from the qpsk lab into this folder, and run this again.")

EBN0_DB, BLOCKS = range(0, 9, 2), 50
B_TRAIN, DATA_BITS = training_sequence(100), 1000
PULSE = RECTANGLE  # Or root_raised_cosine(Q).

rng = np.random.default_rng()


def block(ebn0_db: float) -> tuple[int, int]:
    """One block with estimated timing and phase. The true ones are rx.t_samp and rx.phase."""
    b_data = random_data(DATA_BITS)
    rx = receive(transmit(link.qpsk(np.r_[B_TRAIN, b_data]), PULSE, rng), PULSE, ebn0_db, rng)
    r = rx.symbols(link.sync(rx.mf, B_TRAIN, Q, *rx.window))
    r = r * np.exp(-1j * np.ravel(link.phase_estimation(r, B_TRAIN)))
    return int(np.sum(np.ravel(link.detect(r))[len(B_TRAIN) :] != b_data)), DATA_BITS


def theory(ebn0_db: np.ndarray) -> np.ndarray:
    return np.ravel([tools.ber_theory(x) for x in ebn0_db])


def spectrum_and_eye() -> Figure:
    tx = transmit(link.qpsk(random_data(3000)), PULSE, rng)
    rx = receive(tx, PULSE, 30, rng)
    f, S = map(np.ravel, tools.psd(tx, Q))
    traces = tools.eye_traces(rx.mf * np.exp(-1j * rx.phase[0]), Q, rx.t_samp, 100)
    figure, (upper, lower) = plots.panels(rows=2, height=5.5)
    upper.semilogy(f, S, color=plots.COLOURS[0])
    upper.set(xlabel="f (symbol rates)", ylabel="S(f)")
    lower.plot(np.arange(-Q, Q + 1) / Q, np.real(traces).T, color=plots.COLOURS[0], alpha=0.3)
    lower.set(xlabel="Time (symbols)", ylabel="I")
    return figure


def main() -> dict[str, Figure]:
    signal = spectrum_and_eye()
    curve = ber.measure("your link", block, EBN0_DB, BLOCKS, theory)
    print(ber.table(curve))
    return {"ber.png": plots.ber_figure([curve]), "signal.png": signal}


if __name__ == "__main__":
    script.run(main)
