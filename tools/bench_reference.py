"""Time the reference beside komm, on the same input and in CPU time: `bench_reference.py`.

Exits 1 if the two sides disagree, or if the reference misses a target.
"""

import io
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import redirect_stderr
from dataclasses import dataclass

import komm  # type: ignore[import-untyped]
import numpy as np
from numpy.random import Generator

from modemlab_reference import Array, convolutional, qam, turbo
from modemlab_reference.theory import from_db

BLOCKS, BITS = 200, 1000
LINK_BITS = 1_000_000
REPEATS = 5


@dataclass(frozen=True)
class Race:
    name: str
    bits: int
    ours: Callable[[], Array]
    theirs: Callable[[], Array]
    agree: Callable[[Array, Array], bool]
    target: float = 1
    """The least ratio of our throughput to komm's."""


def open_ended(code: komm.ConvolutionalCode) -> komm.TerminatedConvolutionalCode:
    return komm.TerminatedConvolutionalCode(code, BITS, "direct-truncation")


def decoders(rng: Generator) -> Iterator[Race]:
    """On noisy codewords at Eb/N0 = 3 dB. Throughput counts the encoder's inputs."""
    code = open_ended(komm.ConvolutionalCode([[0o7, 0o5]]))
    u, variance = rng.integers(0, 2, (BLOCKS, BITS)), 1 / float(from_db(3))
    y = qam.add_noise(1.0 - 2 * convolutional.encode(u), variance, rng)
    r = (y < 0).astype(int)

    def equally_near(*answers: Array) -> bool:
        """At a tie the two may choose different inputs."""
        ours, theirs = (np.sum(convolutional.encode(x) != r, axis=1) for x in answers)
        return np.array_equal(ours, theirs)

    hard, soft = komm.ViterbiDecoder(code, "hard"), komm.ViterbiDecoder(code, "soft")
    yield Race(
        "(7,5) Viterbi, hard",
        u.size,
        lambda: convolutional.viterbi(r),
        lambda: hard.decode(r),
        equally_near,
    )
    yield Race(
        "(7,5) Viterbi, soft",
        u.size,
        lambda: convolutional.viterbi_soft(y),
        lambda: soft.decode(y),
        np.array_equal,
    )

    bcjr = komm.BCJRDecoder(open_ended(komm.ConvolutionalCode([[0o7, 0o5]], [0o7])))
    c = np.stack([u, turbo.rsc_parity(u)], axis=-1).reshape(BLOCKS, -1)
    llrs = 2 * qam.add_noise(1.0 - 2 * c, variance, rng) / variance
    yield Race(
        "(7,5) BCJR",
        u.size,
        lambda: turbo.bcjr(llrs[:, 0::2], llrs[:, 1::2]),
        lambda: bcjr.decode(llrs),
        np.allclose,
    )


def link(rng: Generator) -> Race:
    """Map, add noise and decide, at a BER of 1 %. Each side draws its own noise."""
    bits = rng.integers(0, 2, LINK_BITS)
    variance = qam.symbol_energy(16) / float(from_db(qam.esn0_for_ber(16, 0.01)))
    points, labels = komm.QAMConstellation(16), komm.ReflectedRectangularLabeling(4)
    channel = komm.GaussianChannel(variance, rng=rng)

    def ours() -> Array:
        return qam.qam_demap(qam.add_noise(qam.qam_map(bits, 16), variance, rng), 16)

    def theirs() -> Array:
        received = channel.transmit(points.indices_to_symbols(labels.bits_to_indices(bits)))
        return np.asarray(labels.indices_to_bits(points.closest_indices(received)))

    def both_meet_theory(*answers: Array) -> bool:
        """To within 5 %, which is five standard deviations."""
        return all(abs(np.mean(decided != bits) / 0.01 - 1) < 0.05 for decided in answers)

    return Race("16-QAM link", len(bits), ours, theirs, both_meet_theory, target=5)


def run(race: Race) -> bool:
    """Print the race's row, from each side's best of several turns. Say whether all is well."""
    seconds, answers = np.empty((REPEATS, 2)), {}
    for turn, side in np.ndindex(REPEATS, 2):
        start = time.process_time()
        with redirect_stderr(io.StringIO()):  # komm draws progress bars there.
            answers[side] = (race.ours, race.theirs)[side]()
        seconds[turn, side] = time.process_time() - start
    ours, theirs = race.bits / seconds.min(axis=0) / 1e6
    agree, is_met = race.agree(answers[0], answers[1]), bool(ours >= race.target * theirs)
    speeds = f"{ours:11.2f} | {theirs:11.2f} | {ours / theirs:5.1f}"
    target = f"{race.target:g}, {'met' if is_met else 'MISSED'}"
    print(f"| {race.name:19} | {speeds} | {target:9} | {'agree' if agree else 'DIFFER':7} |")
    return agree and is_met


def main() -> int:
    rng = np.random.default_rng(0)
    print(f"Beside komm {komm.__version__}. Decoders get {BLOCKS} blocks of {BITS} bits a call.\n")
    print("| Work                | Ours Mbit/s | komm Mbit/s | Ratio | Target    | Answers |")
    print("|---------------------|-------------|-------------|-------|-----------|---------|")
    results = [run(race) for race in (*decoders(rng), link(rng))]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
