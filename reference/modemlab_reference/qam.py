"""Square Gray QAM with levels ±E, ±3E, ..., its passband modem, and its exact error rate.

M = 2 is BPSK, on the real axis alone. Each axis is mapped and sliced by itself, so the cost of a
symbol does not grow with M.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from modemlab_reference import Array
from modemlab_reference.theory import from_db, q_function


def _axis(M: int) -> tuple[Array, Array]:
    """The levels of one axis for E = 1, rising, and their reflected binary labels as rows."""
    width = (M.bit_length() - 1) // 2 or 1
    if M not in (2, 4**width):
        raise ValueError(f"M must be 2 or a power of 4, not {M}.")
    index = np.arange(2**width)
    labels = (index ^ index >> 1)[:, None] >> np.arange(width)[::-1] & 1
    return 2.0 * index - index[-1], labels.astype(np.int8)


def _words(rows: Array) -> Array:
    """Each row of bits as a number, with its first bit highest."""
    words = rows[:, 0].astype(np.int16)
    for column in rows.T[1:]:
        words += words
        words += column
    return words


def qam_map(bits: ArrayLike, M: int, E: float = 1.0) -> Array:
    """Symbols a + jb. The first half of a symbol's bits labels a, and the second half b.

    >>> qam_map([0, 0, 1, 1, 1, 0, 0, 1], 16)
    array([-3.+1.j,  3.-1.j])
    """
    levels, labels = _axis(M)
    by_word = E * levels[np.argsort(_words(labels))]
    parts = by_word.take(_words(np.asarray(bits, dtype=np.int8).reshape(-1, labels.shape[1])))
    return np.asarray(parts.astype(complex) if M == 2 else parts.view(complex))


def qam_demap(symbols: ArrayLike, M: int, E: float = 1.0) -> Array:
    """The bits of the nearest points: on each axis, level number ⌊x/2E + √M/2⌋, clipped.

    >>> qam_demap([-9 + 0.1j], 16).tolist()
    [0, 0, 1, 1]
    """
    levels, labels = _axis(M)
    p = np.ascontiguousarray(symbols, dtype=complex).ravel()
    index = (p.real if M == 2 else p.view(float)) * (0.5 / E)
    index += len(levels) / 2
    index.clip(0, len(levels) - 1, out=index)
    return np.ravel(labels.take(index.astype(np.intp), axis=0))


def symbol_energy(M: int, E: float = 1.0) -> float:
    """Es, the mean of |p|²: 2(M − 1)E²/3, or E² for BPSK.

    >>> symbol_energy(16)
    10.0
    """
    return E**2 * (1.0 if M == 2 else 2 * (M - 1) / 3)


def add_noise(signal: ArrayLike, variance: float, rng: np.random.Generator) -> Array:
    """The signal plus white Gaussian noise n with E|n|² = variance, complex if the signal is.

    >>> noisy = add_noise(np.zeros(100_000, complex), 2, np.random.default_rng(0))
    >>> round(float(np.var(noisy.real)), 1)
    1.0
    """
    x = np.asarray(signal)
    parts = 2 if np.iscomplexobj(x) else 1
    noise = rng.standard_normal(parts * x.size)
    noise *= math.sqrt(variance / parts)
    noisy = noise.view(complex if parts == 2 else float).reshape(x.shape)
    noisy += x
    return noisy


def _carrier(k: int, N: int) -> Array:
    return np.asarray(np.exp(1j * np.pi * k / N * np.arange(2 * N)))


def qam_modulate(symbols: ArrayLike, k: int, N: int) -> Array:
    """2N samples a symbol of Re(conj(p)·exp(jωn)) = a·cos ωn + b·sin ωn, with ω = 2πk/2N.

    >>> qam_modulate([3 + 1j], 1, 2).round()
    array([ 3.,  1., -3., -1.])
    """
    return np.outer(np.conj(symbols), _carrier(k, N)).real.ravel()


def qam_demodulate(received: ArrayLike, k: int, N: int) -> Array:
    """The estimates (1/N)·Σ r[n]·exp(jωn), one for each 2N samples.

    >>> qam_demodulate([3, 1, -3, -1], 1, 2).round()
    array([3.+1.j])
    """
    return np.asarray(np.reshape(received, (-1, 2 * N)) @ _carrier(k, N) / N)


def qam_ber(M: int, esn0_db: ArrayLike) -> Array:
    """The exact BER of `qam_map` and `qam_demap` in Gaussian noise.

    Noise that carries a level over a threshold at distance d, which has the probability
    Q(d·√(2/N0)), changes the number of wrong bits by ±1. The BER is the mean of those changes.

    >>> round(float(qam_ber(16, 16.543)), 6)
    0.001
    """
    levels, labels = _axis(M)
    wrong = np.sum(labels[:, None] != labels, axis=2)  # By level sent and level decided.
    distance = levels[:-1] + 1 - levels[:, None]
    change = np.diff(wrong) * np.sign(distance)
    scale = np.sqrt(2 * from_db(esn0_db) / symbol_energy(M))
    tails = q_function(np.multiply.outer(scale, np.abs(distance)))
    return np.asarray(np.sum(change * tails, axis=(-2, -1)) / labels.size)


def esn0_for_ber(M: int, ber: float) -> float:
    """The Es/N0 in dB at which `qam_ber` equals `ber`, by bisection.

    >>> round(esn0_for_ber(64, 1e-3), 3)
    22.549
    """
    low, high = -50.0, 100.0
    while high - low > 1e-7:
        middle = (low + high) / 2
        low, high = (middle, high) if qam_ber(M, middle) > ber else (low, middle)
    return low


def snr_for_ber(M: int, N: int, ber: float = 1e-3) -> float:
    """γ = Es/σ² = (2/N)·Es/N0 in dB, where σ² is the noise variance of one passband sample.

    >>> round(snr_for_ber(4, 20), 3)
    -0.2
    """
    return esn0_for_ber(M, ber) + 10 * math.log10(2 / N)
