"""Finding the clock in a recording. Write the functions; README.md explains them."""

import numpy as np


def estimate_baud(r: np.ndarray, Fs: float, lo: float, hi: float) -> float:
    """Find the baud rate of the polar signal r, which lies between lo and hi < 2·lo.

    Once r is filtered and squared, its spectrum has a line at the baud rate.
    """
    raise NotImplementedError  # Your code here.


def timing_error(b: np.ndarray, Fs: float, FB: float) -> tuple[float, float]:
    """Return (fe, theta), where b² holds cos(2π(FB + fe)t + theta) with t = n/Fs.

    `b` is a matched filter's output, FB is the nominal baud rate, and |fe| ≤ FB/100.
    """
    raise NotImplementedError  # Your code here.


def sampling_instants(b: np.ndarray, Fs: float, FB: float) -> np.ndarray:
    """Return the indices into `b` at which cos(2π(FB + fe)t + theta) peaks, one for each symbol."""
    raise NotImplementedError  # Your code here.


def clock_sync(r: np.ndarray, pulse: np.ndarray, sps: int, M: int = 32) -> np.ndarray:
    """Return one matched-filter output for each symbol of r, sampled by a timing loop.

    `pulse` has sps samples a symbol, and r has nearly as many. For each symbol the loop picks one
    of M filters, which are 1/M of a sample apart, and moves its clock on by b·db/dt.
    """
    raise NotImplementedError  # Your code here.


def eye_closure(q: np.ndarray, sps: int) -> float:
    """Return Σ|q| at the other symbol instants over |q| at its peak, in percent.

    The symbol instants are the peak of |q| and every sps-th sample before and after it.
    """
    raise NotImplementedError  # Your code here.


def bits_to_text(bits: np.ndarray) -> str:
    """Read each 8 bits as an ASCII character, lowest bit first. Left-over bits are dropped.

    [1, 0, 0, 0, 0, 0, 1, 0] gives "A".
    """
    raise NotImplementedError  # Your code here.


def orthogonal_receiver(r: np.ndarray, Fs: float, FB: float) -> np.ndarray:
    """Optional. Return the bits of r, where 0 is the Manchester pulse and 1 the rectangle.

    The first symbol's interval starts at the first sample.
    """
    raise NotImplementedError  # Your code here.
