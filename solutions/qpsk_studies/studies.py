"""The nine studies, done with the model solutions of this lab and of `qpsk`.

Run `python studies.py` to save study1.png to study9.png in the current folder.
"""

import sys
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from modemlab import ber, script
from modemlab.plots import COLOURS, THEORY, ber_figure, draw_constellation, panels
from modemlab_grading.catalog import LabFolders
from modemlab_reference import Array
from modemlab_reference.differential import dqpsk_ber
from modemlab_reference.observation import pulse_density
from modemlab_reference.sequences import autocorrelation
from modemlab_reference.theory import from_db

ROOT = Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "assignments" / "qpsk_studies"))

import qpsk_studies as tools  # noqa: E402
from channel import RECTANGLE, Q, Received, receive, transmit  # noqa: E402
from signals import root_raised_cosine, training_sequence  # noqa: E402

link = LabFolders(ROOT, "qpsk").module("qpsk") or sys.exit("These studies need the qpsk lab.")
rng = np.random.default_rng(1)

B_TRAIN, DATA = training_sequence(100), 1000
PULSES = {"rectangular": RECTANGLE, "root raised cosine": root_raised_cosine(Q)}
Receiver = Callable[[Received, Array], Array]
"""From the channel's output and the training bits to corrected symbols."""


def send(bits: Array, ebn0_db: float, pulse: Array = RECTANGLE, drift: float = 0.0) -> Received:
    return receive(transmit(link.qpsk(bits), pulse, rng), pulse, ebn0_db, rng, drift)


def data(n: int = DATA) -> Array:
    return rng.integers(0, 2, n)


def perfect(rx: Received, b_train: Array, phase_error: float = 0.0) -> Array:
    return np.asarray(rx.symbols(rx.t_samp) * np.exp(1j * (phase_error - rx.phase)))


def estimated(rx: Received, b_train: Array, track: bool = False) -> Array:
    r = rx.symbols(link.sync(rx.mf, b_train, Q, *rx.window))
    phase = (tools.track_phase if track else link.phase_estimation)(r, b_train)
    return np.asarray(r * np.exp(-1j * phase))


def block(
    receiver: Receiver,
    ebn0_db: float,
    b_train: Array = B_TRAIN,
    pulse: Array = RECTANGLE,
    drift: float = 0.0,
) -> tuple[int, int]:
    """The errors and the data bits of one block."""
    bits = data()
    r = receiver(send(np.r_[b_train, bits], ebn0_db, pulse, drift), b_train)
    return int(np.sum(link.detect(r)[len(b_train) :] != bits)), DATA


def differential_block(ebn0_db: float) -> tuple[int, int]:
    bits = data()
    rx = receive(transmit(tools.dqpsk(bits), RECTANGLE, rng), RECTANGLE, ebn0_db, rng)
    return int(np.sum(tools.dqpsk_detect(rx.symbols(rx.t_samp)) != bits)), DATA


def rate(one_block: Callable[[], tuple[int, int]], blocks: int) -> float:
    errors, bits = np.sum([one_block() for _ in range(blocks)], axis=0)
    return float(errors / bits)


def theory(phase_error: float = 0.0) -> ber.Theory:
    return lambda snrs: np.array([tools.ber_theory(snr, phase_error) for snr in snrs])


def perfect_curves(snrs: Iterable[float], blocks: int) -> list[ber.Curve]:
    curves = [
        ber.measure(name, partial(block, perfect, pulse=pulse), snrs, blocks, theory())
        for name, pulse in PULSES.items()
    ]
    turned = partial(block, partial(perfect, phase_error=0.3))
    return [*curves, ber.measure("phase error of 0.3 rad", turned, snrs, blocks, theory(0.3))]


def differential_curve(snrs: Iterable[float], blocks: int) -> ber.Curve:
    return ber.measure("differential", differential_block, snrs, blocks, dqpsk_ber)


def ber_against_theory(blocks: int) -> Figure:
    return ber_figure(perfect_curves(range(0, 9, 2), blocks))


def estimation_errors(blocks: int) -> Figure:
    figure, (upper, lower) = panels(rows=2, height=5.5)
    snrs, rms = range(-10, 11, 4), []
    for snr in snrs:
        errors = []
        for rx in (send(B_TRAIN, snr) for _ in range(blocks)):
            t_samp = link.sync(rx.mf, B_TRAIN, Q, *rx.window)
            phi = link.phase_estimation(rx.symbols(t_samp), B_TRAIN)
            errors.append((t_samp - rx.t_samp, phi - rx.phase[0]))
        rms.append(np.sqrt(np.mean(np.square(errors), axis=0)))
    timing, phase = np.transpose(rms)
    upper.plot(snrs, timing, "o-", color=COLOURS[0])
    upper.set(xlabel="Eb/N0 (dB)", ylabel="rms timing error (samples)")
    lower.plot(snrs, phase, "o", color=COLOURS[0], label="measured")
    lower.plot(snrs, (2 * len(B_TRAIN) * from_db(snrs)) ** -0.5, **THEORY)
    lower.set(xlabel="Eb/N0 (dB)", ylabel="rms phase error (rad)")
    lower.legend()
    return figure


def constellations(blocks: int) -> Figure:
    figure, axes = panels(2, 2, height=6.0)
    cases = {
        "4 dB": (4, 0.0, 0),
        "15 dB": (15, 0.0, 0),
        "15 dB, 0.3 rad off": (15, 0.3, 0),
        "15 dB, 2 samples late": (15, 0.0, 2),
    }
    for ax, (title, (snr, turn, late)) in zip(axes, cases.items(), strict=True):
        rx = send(data(), snr)
        r = rx.symbols(rx.t_samp + late) * np.exp(1j * (turn - rx.phase))
        draw_constellation(ax, r, link.qpsk(np.array([0, 0, 0, 1, 1, 0, 1, 1])))
        ax.set(title=title)
    return figure


def spectra(blocks: int) -> Figure:
    figure, (ax,) = panels()
    for (name, pulse), colour in zip(PULSES.items(), COLOURS, strict=False):
        pulse = pulse / np.sqrt(np.sum(pulse**2) / Q)  # Unit power.
        f, density = tools.psd(transmit(link.qpsk(data(8 * DATA)), pulse, rng), Q)
        ax.plot(f, 10 * np.log10(density), color=colour, linewidth=3, label=name)
        (exact,) = ax.plot(f, 10 * np.log10(pulse_density(f, pulse, Q) + 1e-9), "k", linewidth=0.7)
    exact.set_label("theory")
    ax.set(xlabel="f (symbol rates)", ylabel="S (dB)", ylim=(-70, 20))
    ax.legend(loc="upper center", ncols=3, fontsize=9)
    return figure


def eyes(blocks: int) -> Figure:
    figure, axes = panels(2, 2, height=5.5)
    cases = [(name, gain) for name in PULSES for gain in (0.0, 0.4)]
    for ax, (name, gain) in zip(axes, cases, strict=True):
        tx = tools.two_path(transmit(link.qpsk(data(200)), PULSES[name], rng), 6, gain)
        rx = receive(tx, PULSES[name], 30, rng)
        traces = tools.eye_traces(rx.mf * np.exp(-1j * rx.phase[0]), Q, rx.t_samp, 100)
        ax.plot(np.linspace(-1, 1, 2 * Q + 1), traces.real.T, color=COLOURS[0], linewidth=0.4)
        ax.set(xlabel="Time (symbols)", ylim=(-1.7, 1.7))
        ax.set_title(f"{name}, echo {gain:g}", fontsize=10)
    return figure


def training_length(blocks: int) -> Figure:
    """The energy of a block is fixed, so what goes into training is taken from the data."""
    figure, (ax,) = panels()
    lengths = np.array([8, 16, 32, 64, 128, 256, 512])
    snrs = 4 + 10 * np.log10(DATA / (DATA + lengths))
    rates = [
        rate(partial(block, estimated, snr, training_sequence(n)), blocks)
        for n, snr in zip(lengths, snrs, strict=True)
    ]
    ax.loglog(lengths, rates, "o-", color=COLOURS[0], label="estimated timing and phase")
    ax.plot(lengths, theory()(snrs), "k", linewidth=1, label="the overhead alone")
    ax.set(xlabel="Training bits", ylabel="Bit error rate", title="4 dB for each data bit")
    ax.set_yticks([0.01, 0.02, 0.05, 0.1], ["0.01", "0.02", "0.05", "0.1"])
    ax.minorticks_off()
    ax.legend()
    return figure


def drifting_phase(blocks: int) -> Figure:
    figure, (ax,) = panels()
    drifts = np.linspace(0, np.pi / 4, 5)
    for track, label in ((False, "one estimate"), (True, "track_phase")):
        one_block = partial(block, partial(estimated, track=track), 6)
        rates = [rate(partial(one_block, drift=drift), blocks) for drift in drifts]
        ax.semilogy(drifts, rates, "o-", color=COLOURS[track], label=label)
    ax.axhline(tools.ber_theory(6), color="black", linewidth=1, label="known phase")
    ax.set(xlabel="Drift over the block (rad)", ylabel="Bit error rate", title="Eb/N0 = 6 dB")
    ax.set(ylim=(1e-3, 0.1))
    ax.legend()
    return figure


def differential_detection(blocks: int) -> Figure:
    snrs = range(0, 9, 2)
    coherent = ber.measure("coherent", partial(block, estimated), snrs, blocks, theory())
    return ber_figure([coherent, differential_curve(snrs, blocks)])


def better_training(blocks: int) -> Figure:
    figure, (upper, lower) = panels(rows=2, height=5.5)
    snrs = range(-8, 1, 2)
    sequences = {
        "repeated pattern": np.tile([0, 0, 1, 1], 8),
        "training_sequence": training_sequence(32),
        "design_training": tools.design_training(32),
    }
    for (label, bits), colour in zip(sequences.items(), COLOURS, strict=False):
        upper.plot(np.abs(autocorrelation(bits)), ".-", color=colour, label=label)
        misses = []
        for snr in snrs:
            received = [send(np.r_[bits, data(20)], snr) for _ in range(2 * blocks)]
            errors = [link.sync(rx.mf, bits, Q, *rx.window) - rx.t_samp for rx in received]
            misses.append(np.mean(np.abs(errors) > Q / 2))
        lower.plot(snrs, misses, "o-", color=colour)
    upper.set(xlabel="Lag l", ylabel="|R[l]|", title="32 training bits")
    upper.legend(fontsize=9)
    lower.set(xlabel="Eb/N0 (dB)", ylabel="Share of misses")
    return figure


STUDIES = [
    ber_against_theory,
    estimation_errors,
    constellations,
    spectra,
    eyes,
    training_length,
    drifting_phase,
    differential_detection,
    better_training,
]


def main(blocks: int = 150) -> dict[str, Figure]:
    """`blocks` is the number of blocks behind each measured point."""
    return {f"study{n}.png": study(blocks) for n, study in enumerate(STUDIES, 1)}


if __name__ == "__main__":
    script.run(main)
