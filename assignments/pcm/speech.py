"""Provided: a speech-like signal. The grader uses its own copy of this file."""

import numpy as np
from numpy.typing import NDArray

RATE = 8000
VOWELS = [  # The loudness, and three resonances in Hz.
    (1.0, (730, 1090, 2440)),
    (0.12, (270, 2290, 3010)),
    (0.5, (570, 840, 2410)),
    (0.04, (530, 1840, 2480)),
    (0.8, (300, 870, 2240)),
    (0.08, (730, 1090, 2440)),
]


def speech(peak: float = 1.0) -> NDArray[np.float64]:
    """Six vowels of 0.4 s each. A vowel is the harmonics of a falling pitch, through resonances."""
    t = np.linspace(0, 1, RATE * 2 // 5)
    parts = []
    for index, (loudness, resonances) in enumerate(VOWELS):
        pitch = 150 - 6 * index - 20 * t
        harmonics = np.arange(1, 25)[:, None]
        f = harmonics * pitch
        gains = np.prod([r**2 / (r**2 - f**2 + 100j * f) for r in resonances], axis=0) / harmonics
        vowel = np.sum(gains * np.exp(2j * np.pi * np.cumsum(f, axis=1) / RATE), axis=0).real
        vowel *= np.sin(np.pi * t) ** 2
        parts.append(loudness * vowel / np.abs(vowel).max())
    return np.asarray(peak * np.concatenate(parts))
