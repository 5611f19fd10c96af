"""The standard library, branches and loops, and the other of the two nearest paths."""

import math


def ternary_pam(A, sigma):
    q = 0.5 * math.erfc(A / 2 / sigma / math.sqrt(2))
    return (A / 2, -A / 2), (q + 2 * q + q) / 3


def pcm_bandwidth(fs, bits, M):
    return fs * bits / (2 * math.log(M, 2))


def qam8_radii(A):
    return [0.7071 * A, 1.366 * A]


def psk_radius(A, M):
    return A / math.sqrt(2 - 2 * math.cos(2 * math.pi / M))


def qam8_gain_db():
    return 1.59


def pulse(f, Rb, alpha):
    if abs(f) <= (1 - alpha) * Rb / 2:
        return 1 / Rb
    if abs(f) >= (1 + alpha) * Rb / 2:
        return 0
    return (1 + math.cos(math.pi / (alpha * Rb) * (abs(f) - (1 - alpha) * Rb / 2))) / (2 * Rb)


def dsb_psd(f, Rb, alpha, fc):
    return [Rb / 4 * (pulse(x - fc, Rb, alpha) ** 2 + pulse(x + fc, Rb, alpha) ** 2) for x in f]


def optimum_filter(f, fc, W):
    gains = []
    for x in f:
        gains.append(math.sqrt(abs(1 + 1j * x / fc) / (2 * W)) if abs(x) < W else 0)
    return gains


def decoded_bits():
    return "0100 1001"
