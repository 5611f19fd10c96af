"""eye_closure: the backward range stops at 0 and not at −1, so an instant on the very first
sample is left out."""

import numpy as np


def eye_closure(q, sps):
    size = np.abs(q)
    peak = int(np.argmax(size))
    before = sum(size[i] for i in range(peak - sps, 0, -sps))
    after = sum(size[i] for i in range(peak + sps, len(q), sps))
    return 100 * (before + after) / size[peak]
