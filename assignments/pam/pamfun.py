"""The PAM transmitter and receiver. Write the two functions; README.md explains them."""

from collections.abc import Sequence

import comsig
import numpy as np
import ptfun


def pam12(
    sig_an: comsig.sigSequ, Fs: float, ptype: str, pparms: Sequence[float] = []
) -> comsig.sigWave:
    """The waveform s(t) = Σ aₙ·p(t − nTB), sampled at the rate Fs.

    `sig_an` holds aₙ for n0 ≤ n < n0 + N, and TB = 1/FB. The result covers
    (n0 − 1/2)·TB ≤ t < (n0 + N − 1/2)·TB. Fs/FB need not be whole.
    """
    raise NotImplementedError  # Your code here.


def pamrcvr10(
    sig_rt: comsig.sigWave,
    FBparms: float | Sequence[float],
    ptype: str,
    pparms: Sequence[float] = [],
) -> tuple[comsig.sigSequ, comsig.sigWave, np.ndarray]:
    """The matched-filter receiver. Return (sig_bn, sig_bt, ixn).

    `FBparms` is FB or [FB, dly]. `sig_bt` is the filter's output b(t) on the time axis of
    `sig_rt`, scaled so that an isolated symbol gives aₙ. `ixn` indexes the samples nearest to each
    t = (n + dly)·TB inside the signal, and `sig_bn` holds b there, from the first such n.
    """
    raise NotImplementedError  # Your code here.
