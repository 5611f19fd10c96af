"""Filtering a waveform. Write `trapfilt`; README.md explains it."""

import comsig
import filtspecs
import numpy as np


def trapfilt(sig_xt: comsig.sigWave, fL: float, k: int, alfa: float) -> tuple[comsig.sigWave, int]:
    """Filter with the trapezoidal low-pass of cutoff fL in Hz, and return (sig_yt, n).

    The taps are h(i/Fs)/Fs for i = −m, ..., m, with h(t) = 2fL·sinc(2fL·t)·sinc(2·alfa·fL·t) and
    m = round(Fs·k/(2fL)). The order is n = 2m. The output has no delay, and the input's length,
    Fs and t0.
    """
    raise NotImplementedError  # Your code here.
