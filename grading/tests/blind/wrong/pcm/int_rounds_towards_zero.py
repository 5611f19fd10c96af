"""quan_uni: int() cuts towards zero where floor is needed, so negative samples go a step high."""

import numpy as np


def quan_uni(sig: np.ndarray, q: float, L: int | None = None) -> np.ndarray:
    out = []
    for sample in sig:
        level = (int(sample / q) + 0.5) * q
        if L is not None:
            top = (L - 1) * q / 2
            level = max(-top, min(top, level))
        out.append(level)
    return np.array(out)
