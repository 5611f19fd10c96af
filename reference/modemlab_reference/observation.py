"""Looking at a sampled signal: its spectrum, its eye, and what an echo does to it."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from modemlab_reference import Array


def power_density(x: ArrayLike, sps: int, size: int = 256) -> tuple[Array, Array]:
    """Welch's two-sided estimate: the mean of |FFT(w·x)|²/(sps·Σw²) over half-overlapping pieces.

    The window w is Hann's, and f is in multiples of the symbol rate.

    >>> f, density = power_density(np.full(512, 3), 4)
    >>> float(f[density.argmax()]), round(float(density.sum() * (f[1] - f[0])), 6)
    (0.0, 9.0)
    """
    window = np.hanning(size + 1)[:-1]
    pieces = sliding_window_view(np.asarray(x), size)[:: size // 2] * window
    density = np.mean(np.abs(np.fft.fft(pieces)) ** 2, axis=0) / (sps * np.sum(window**2))
    return np.fft.fftshift(np.fft.fftfreq(size, 1 / sps)), np.fft.fftshift(density)


def pulse_density(f: ArrayLike, pulse: Array, sps: int) -> Array:
    """|P(f)|²/sps²: the density of independent unit-energy symbols that are sent with this pulse.

    >>> pulse_density([0, 1], np.ones(8), 8).round(6).tolist()
    [1.0, 0.0]
    """
    turns = np.exp(-2j * np.pi * np.outer(np.asarray(f), np.arange(len(pulse))) / sps)
    return np.asarray(np.abs(turns @ pulse / sps) ** 2)


def eye_traces(mf: ArrayLike, sps: int, first: int, count: int) -> Array:
    """Row i is mf[t − sps], ..., mf[t + sps], with t = first + i·sps.

    >>> eye_traces(np.arange(9), 1, 4, 2).tolist()
    [[3, 4, 5], [4, 5, 6]]
    """
    return sliding_window_view(np.asarray(mf), 2 * sps + 1)[first - sps :: sps][:count].copy()


def add_echo(x: ArrayLike, delay: int, gain: complex) -> Array:
    """x[n] + gain·x[n − delay], as long as x.

    >>> add_echo([1, 2, 3], 2, 10).tolist()
    [1, 2, 13]
    """
    signal = np.asarray(x)
    return np.asarray(signal + gain * np.pad(signal, (delay, 0))[: len(signal)])
