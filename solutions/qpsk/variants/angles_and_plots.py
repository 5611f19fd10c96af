"""Detection by angle, a plot on every call, a grid over −π..π, and arguments changed in place."""

import matplotlib.pyplot as plt
import numpy as np


def qpsk(bits):
    levels = np.where(bits == 0, 1, -1).astype(np.float32)
    return tuple((levels[::2] + 1j * levels[1::2]) / 2**0.5)


def detect(received):
    print("detecting", len(received), "symbols")
    plt.plot(received.real, received.imag, ".")
    plt.show()
    angle = np.angle(received)
    return np.stack([abs(angle) > np.pi / 2, angle < 0], axis=1).ravel()


def sync(output, training, sps, first, last):
    c = np.array(qpsk(training))
    return max(range(first, last + 1), key=lambda t: abs(output[t::sps][: len(c)].conj() @ c))


def phase_estimation(received, training):
    c = np.array(qpsk(training))
    received[: len(c)] /= c
    grid = np.arange(-np.pi, np.pi, 0.01)
    return grid[np.argmax((received[: len(c)].sum() * np.exp(-1j * grid)).real)]
