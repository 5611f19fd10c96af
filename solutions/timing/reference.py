"""The reference, under the names of the tasks."""

import numpy as np

from modemlab_reference import Array, clock


def estimate_baud(r: Array, Fs: float, lo: float, hi: float) -> float:
    return Fs * clock.symbol_rate(r, lo / Fs, hi / Fs)


def timing_error(b: Array, Fs: float, FB: float) -> tuple[float, float]:
    f, theta = clock.find_line(b**2, 0.99 * FB / Fs, 1.01 * FB / Fs)
    return f * Fs - FB, theta


def sampling_instants(b: Array, Fs: float, FB: float) -> Array:
    fe, theta = timing_error(b, Fs, FB)
    return clock.line_peaks((FB + fe) / Fs, theta, len(b))


def clock_sync(r: Array, pulse: Array, sps: int, M: int = 32) -> Array:
    return clock.track_symbols(np.correlate(r, pulse, "same") / (pulse @ pulse), sps)


def eye_closure(q: Array, sps: int) -> float:
    return 100 * clock.peak_distortion(q, sps)


def bits_to_text(bits: Array) -> str:
    return np.packbits(bits, bitorder="little")[: len(bits) // 8].tobytes().decode("latin-1")


def orthogonal_receiver(r: Array, Fs: float, FB: float) -> Array:
    manchester, rectangle = np.array([[-1, 1], [1, 1]]) @ clock.half_symbol_sums(r, Fs / FB).T
    return np.asarray(rectangle > manchester, dtype=int)
