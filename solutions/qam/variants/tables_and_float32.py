"""A table of points, single precision, a running carrier, and random.gauss seeded once."""

import random
from statistics import NormalDist

import numpy as np

generator = random.Random(2024)


def table(size, step):
    if size == 2:
        return np.array([-step, step], dtype=np.complex64)
    side = int(size**0.5)
    points = np.zeros(size, dtype=np.complex64)
    for i, j in np.ndindex(side, side):
        points[(i ^ i >> 1) * side + (j ^ j >> 1)] = complex(side - 1 - 2 * j, 2 * i + 1 - side)
    return points * step


def qam_map(data, size, step=1.0):
    width = int(np.log2(size))
    return tuple(table(size, step)[data.reshape(-1, width) @ (1 << np.arange(width))[::-1]])


def qam_demap(symbols, size, step=1.0):
    symbols /= step
    nearest = np.argmin(abs(symbols - table(size, 1)[:, None]), axis=0)
    return np.unpackbits(nearest.astype(np.uint8)[:, None], axis=1)[
        :, -int(np.log2(size)) :
    ].ravel()


def qam_modulate(symbols, carrier, half):
    held = np.repeat(symbols, 2 * half)
    return (held * np.exp(-1j * np.pi * carrier * np.arange(len(held)) / half)).real.astype("f4")


def qam_demodulate(signal, carrier, half):
    mixed = signal * np.exp(1j * np.pi * carrier * np.arange(len(signal)) / half)
    return 2 * mixed.astype(np.complex64).reshape(-1, 2 * half).mean(axis=1)


def awgn(power, centre, count):
    return np.array([generator.gauss(centre, power**0.5) for _ in range(count)], dtype=np.float32)


def snr_for_ber(size, half, target=1e-3):
    side = max(2, int(size**0.5))
    energy = np.mean(abs(table(size, 1)) ** 2)
    distance = NormalDist().inv_cdf(target * np.log2(side) * side / (2 * (side - 1)))
    return round(10 * np.log10(energy * distance**2 / half), 1)
