"""PCM: quantisers and companders. Write the six functions; README.md explains them."""

import numpy as np


def quan_uni(sig: np.ndarray, q: float, L: int | None = None) -> np.ndarray:
    """Round each sample to the nearest odd multiple of q/2.

    With an even number of levels L, the result stays within ±(L − 1)q/2. With None it has no
    limit.
    """
    raise NotImplementedError  # Your code here.


def ulaw(xmax: float, ymax: float, x: np.ndarray, mu: float) -> np.ndarray:
    """Compress by the μ-law: y = ymax·sgn x·ln(1 + μ|x|/xmax)/ln(1 + μ)."""
    raise NotImplementedError  # Your code here.


def inv_ulaw(xmax: float, ymax: float, y: np.ndarray, mu: float) -> np.ndarray:
    """Expand: return the x for which ulaw(xmax, ymax, x, mu) is y."""
    raise NotImplementedError  # Your code here.


def Alaw(xmax: float, ymax: float, x: np.ndarray, A: float) -> np.ndarray:
    """Compress by the A-law. With u = |x|/xmax:

    y = ymax·sgn x·Au/(1 + ln A) up to u = 1/A, and ymax·sgn x·(1 + ln Au)/(1 + ln A) above.
    """
    raise NotImplementedError  # Your code here.


def inv_Alaw(xmax: float, ymax: float, y: np.ndarray, A: float) -> np.ndarray:
    """Expand: return the x for which Alaw(xmax, ymax, x, A) is y."""
    raise NotImplementedError  # Your code here.


def sqnr_db(x: np.ndarray, xq: np.ndarray) -> float:
    """Return the power of x over the power of the error x − xq, in dB."""
    raise NotImplementedError  # Your code here.
