"""Arrays and columns, results scaled to their peak, and a search over every input."""

import itertools

import numpy as np
from scipy.special import ndtr


def ternary_pam(level, spread):
    right = (2 * ndtr(level / spread / 2) + 2 * ndtr(level / spread / 2) - 1) / 3
    return [np.array([[-0.5], [0.5]]) * level, np.array([1 - right])]


def pcm_bandwidth(rate, word, levels):
    return np.float32(0.5 * rate * word / np.log2(levels))


def qam8_radii(side):
    return side * np.array([np.cos(np.pi / 4), 0.5 + np.sin(np.pi / 3)])


def psk_radius(side, count):
    return np.array([side / abs(np.exp(2j * np.pi / count) - 1)])


def qam8_gain_db():
    inner, outer = qam8_radii(3)
    return 20 * np.log10(psk_radius(3, 8)) - 10 * np.log10((inner**2 + outer**2) / 2)


def dsb_psd(f, rate, rolloff, carrier):
    beyond = (abs(abs(f) - carrier) - (1 - rolloff) * rate / 2) / max(rolloff * rate, 1e-12)
    density = np.cos(np.pi / 2 * np.clip(beyond, 0, 1)) ** 4
    return (density / density.max())[:, None]


def optimum_filter(f, corner, band):
    gain = (corner**2 + f**2) ** 0.25 * (abs(f) <= band)
    return (gain / gain.max())[None, :]


def decoded_bits():
    received = np.array([[1, 1, 1, 1, 1, 1, 0, 1], [0, 0, 0, 1, 1, 0, 1, 1]])

    def distance(u):
        sent = [np.convolve(u, taps)[:8] % 2 for taps in ([1, 1, 1], [1, 0, 1])]
        return np.sum(sent != received)

    return np.array(min(itertools.product([1, 0], repeat=8), key=distance), dtype=bool)
