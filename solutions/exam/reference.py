"""The reference, under the names of the tasks."""

import numpy as np

from modemlab_reference import Array, convolutional, link_design

RECEIVED = np.array([1, 0, 1, 0, 1, 0, 1, 1, 1, 1, 1, 0, 0, 1, 1, 1])

psk_radius = link_design.ring_radius
dsb_psd = link_design.dsb_density


def ternary_pam(A: float, sigma: float) -> tuple[Array, float]:
    return link_design.pam_decisions([-A, 0, A], sigma)


def pcm_bandwidth(fs: float, bits: int, M: int) -> float:
    return link_design.nyquist_bandwidth(fs * bits, M)


def qam8_radii(A: float) -> Array:
    return np.abs(link_design.star_qam8(A)[[0, -1]])


def qam8_gain_db() -> float:
    return float(20 * np.log10(psk_radius(1, 8) / np.std(link_design.star_qam8(1))))


def optimum_filter(f: Array, fc: float, W: float) -> Array:
    flat = link_design.raised_cosine_spectrum(f, 2 * W, 0)
    return link_design.equal_filter_gain(flat, 1 / (1 + 1j * f / fc))


def decoded_bits() -> Array:
    return convolutional.viterbi(RECEIVED)
