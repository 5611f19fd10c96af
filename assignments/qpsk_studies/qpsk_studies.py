"""What limits a QPSK link. Write the eight functions; README.md explains them.

You may import your own qpsk.py here. If you do, hand it in as well.
"""

import numpy as np
from scipy import signal, special


def ber_theory(EbN0_db: float, phase_error: float = 0.0) -> float:
    """Return the exact BER of Gray QPSK when every symbol is turned by `phase_error` radians."""
    raise NotImplementedError  # Your code here.


def psd(x: np.ndarray, Q: int) -> tuple[np.ndarray, np.ndarray]:
    """Estimate the two-sided power spectral density of x, which has Q samples a symbol.

    Return (f, S), with f ascending and in multiples of the symbol rate. ∫ S df is the mean power.
    """
    raise NotImplementedError  # Your code here.


def eye_traces(mf: np.ndarray, Q: int, t_samp: int, n_traces: int) -> np.ndarray:
    """Return `n_traces` rows of 2Q + 1 samples of `mf`. Row i is centred on t_samp + iQ."""
    raise NotImplementedError  # Your code here.


def two_path(x: np.ndarray, delay: int, gain: complex) -> np.ndarray:
    """Return x[n] + gain·x[n − delay], as long as x. Before its start, x is zero."""
    raise NotImplementedError  # Your code here.


def dqpsk(b: np.ndarray) -> np.ndarray:
    """Return a reference symbol, and then one symbol of unit energy for each bit pair.

    Each pair turns the phase by its own step. Steps that are neighbours differ in one bit.
    """
    raise NotImplementedError  # Your code here.


def dqpsk_detect(r: np.ndarray) -> np.ndarray:
    """Undo `dqpsk`: two bits for each symbol after the first, whatever the rotation and scale."""
    raise NotImplementedError  # Your code here.


def track_phase(r: np.ndarray, b_train: np.ndarray) -> np.ndarray:
    """Return the channel's phase at each symbol, so that r·exp(−j·phase) removes it.

    `r` holds the training symbols and then data, with unit energy. The phase drifts slowly.
    """
    raise NotImplementedError  # Your code here.


def design_training(n_bits: int) -> np.ndarray:
    """Return bits whose symbols c have a low peak |Σₖ c[k + l]·conj(c[k])| over the lags l ≠ 0."""

    raise NotImplementedError  # Your code here.
