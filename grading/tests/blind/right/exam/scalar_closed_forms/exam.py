"""Closed forms with the math module, descending thresholds, and spectra on their own scales."""

import math
from statistics import NormalDist


def ternary_pam(A, sigma):
    return (A / 2, -A / 2), 4 / 3 * NormalDist(0, sigma).cdf(-A / 2)


def pcm_bandwidth(fs, bits, M):
    return fs * bits / math.log(M, 2) / 2


def qam8_radii(A):
    return [A * math.sin(math.pi / 4), A / 2 + A * math.sin(math.pi / 3)]


def psk_radius(A, M):
    return A / math.sqrt(2 - 2 * math.cos(math.tau / M))


def qam8_gain_db():
    inner, outer = qam8_radii(2.0)
    return round(10 * math.log10(2 * psk_radius(2.0, 8) ** 2 / (inner**2 + outer**2)), 2)


def dsb_psd(f, Rb, alpha, fc):
    def transform(offset):
        past_flat = abs(offset) - (1 - alpha) * Rb / 2
        if past_flat <= 0:
            return 1 / Rb
        if past_flat >= alpha * Rb:
            return 0
        return math.cos(math.pi * past_flat / (2 * alpha * Rb)) ** 2 / Rb

    return [Rb / 4 * (transform(x - fc) ** 2 + transform(x + fc) ** 2) for x in f]


def optimum_filter(f, fc, W):
    return [math.sqrt(abs(1 + 1j * x / fc) / (2 * W)) if abs(x) <= W else 0 for x in f]


def decoded_bits():
    return [0, 1, 0, 0, 1, 0, 0, 1]
