"""A lookup table, columns for rows, a zero-stuffed replica, and a grid over 0..2π."""

import numpy as np

TABLE = np.array([1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j]) / np.sqrt(2)


def qpsk(b):
    return TABLE[2 * b[0::2] + b[1::2]].reshape(-1, 1)


def detect(r):
    return np.array([r.real < 0, r.imag < 0], dtype=float).T.reshape(-1, 1)


def sync(mf, b_train, Q, t_start, t_end):
    replica = np.kron(qpsk(b_train)[:, 0], np.eye(Q)[0])
    correlation = np.correlate(mf[t_start : t_end + len(replica)], replica)
    return np.array([t_start + np.argmax(abs(correlation) ** 2)], dtype=float)


def phase_estimation(r, b_train):
    c = qpsk(b_train)
    grid = np.arange(0, 2 * np.pi, 0.01)
    misfit = abs(r[: len(c), None] * np.exp(-1j * grid) - c) ** 2
    return grid[np.argmin(misfit.sum(axis=0))]
