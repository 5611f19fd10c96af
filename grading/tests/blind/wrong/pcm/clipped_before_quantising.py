"""quan_uni: clips the input to ±Lq/2 and then quantises, so a positive overload lands on a
threshold and goes one level above the top."""

import numpy as np


def quan_uni(sig, q, L=None):
    steps = sig / q
    if L is not None:
        steps = np.clip(steps, -L / 2, L / 2)
    return (np.floor(steps) + 0.5) * q
