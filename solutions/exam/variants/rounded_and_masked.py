"""Rounded numbers, masks, tiny and complex-typed results, and arguments changed in place."""

import numpy as np
from scipy import special


def ternary_pam(A, sigma):
    return [-A / 2, A / 2], 2 / 3 * (1 - special.erf(A / sigma / 8**0.5))


def pcm_bandwidth(fs, bits, M):
    return round(fs * bits / (M.bit_length() - 1) / 2, 2)


def qam8_radii(A):
    inner = A * 0.5**0.5
    return inner, max(np.roots([1, -inner * 2**0.5, inner**2 - A**2]))


def psk_radius(A, M):
    return A / 2 / np.sin(np.radians(180 / M))


def qam8_gain_db():
    return 1.6


def dsb_psd(f, Rb, alpha, fc):
    f[:] = abs(abs(f) - fc) / Rb
    pulse = np.zeros_like(f)
    pulse[f < (1 + alpha) / 2] = 1
    edge = abs(f - 0.5) < alpha / 2
    pulse[edge] = (1 - np.sin(np.pi * (f[edge] - 0.5) / alpha)) / 2
    return 1e-15 * pulse**2


def optimum_filter(f, fc, W):
    channel = 1 / (1 + 1j * f / fc)
    gain = (channel * channel.conj()) ** -0.25
    gain[abs(f) > W] = 0
    return gain


def decoded_bits():
    return tuple(map(float, "01001001"))
