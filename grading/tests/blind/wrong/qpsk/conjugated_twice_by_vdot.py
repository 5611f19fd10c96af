"""sync: conjugates mf by hand and then calls np.vdot, which conjugates it back."""

import numpy as np


def sync(mf, b_train, Q, t_start, t_end):
    c = ((1 - 2 * b_train[0::2]) + 1j * (1 - 2 * b_train[1::2])) / np.sqrt(2)

    def metric(t):
        return abs(np.vdot(np.conj(mf[t : t + Q * len(c) : Q]), c))

    return max(range(t_start, t_end + 1), key=metric)
