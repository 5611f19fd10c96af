"""Real OFDM: 2N samples a symbol, on carriers 1 to N − 1. Column k − 1 of P is carrier k."""

import numpy as np
from numpy.typing import ArrayLike

from modemlab_reference import Array
from modemlab_reference.qam import qam_demodulate, qam_modulate
from modemlab_reference.theory import from_db, q_function


def bank_modulate(P: ArrayLike, N: int) -> Array:
    """The sum of N − 1 QAM modems: s[n] = Σₖ aₖ·cos(πkn/N) + bₖ·sin(πkn/N).

    >>> bank_modulate([[3 + 1j]], 2).round()
    array([ 3.,  1., -3., -1.])
    """
    return np.asarray(sum(qam_modulate(p, k, N) for k, p in enumerate(np.transpose(P), 1)))


def bank_demodulate(received: ArrayLike, N: int) -> Array:
    """N − 1 QAM receivers: P[k − 1] = (1/N)·Σ r[n]·exp(jπkn/N) for each symbol.

    >>> bank_demodulate([3, 1, -3, -1], 2).round()
    array([[3.+1.j]])
    """
    return np.column_stack([qam_demodulate(received, k, N) for k in range(1, N)])


def ofdm_modulate(P: ArrayLike, N: int) -> Array:
    """The 2N-point inverse DFT of X[k] = P[k − 1], X[2N − k] = conj(X[k]), row after row.

    >>> ofdm_modulate([[6 + 2j]], 2)
    array([ 3., -1., -3.,  1.])
    """
    return np.fft.irfft(np.pad(np.asarray(P), ((0, 0), (1, 1))), 2 * N).ravel()


def ofdm_demodulate(received: ArrayLike, N: int) -> Array:
    """Bins 1 to N − 1 of each symbol's DFT, X[k] = Σ r[n]·exp(−jπkn/N).

    >>> ofdm_demodulate([3, -1, -3, 1], 2)
    array([[6.+2.j]])
    """
    return np.fft.rfft(np.reshape(received, (-1, 2 * N)))[:, 1:-1]


def add_prefix(signal: ArrayLike, N: int, G: int) -> Array:
    """Each symbol continued backwards by G samples: s[n mod 2N] for −G ≤ n < 2N.

    >>> add_prefix([1, 2, 3, 4], 2, 1).tolist()
    [4, 1, 2, 3, 4]
    """
    return np.reshape(signal, (-1, 2 * N)).take(np.arange(-G, 2 * N), axis=1, mode="wrap").ravel()


def remove_prefix(received: ArrayLike, N: int, G: int) -> Array:
    """The samples r[n] with n mod (2N + G) ≥ G.

    >>> remove_prefix([9, 1, 2, 3, 4], 2, 1).tolist()
    [1, 2, 3, 4]
    """
    r = np.asarray(received)
    return np.asarray(r[np.arange(len(r)) % (2 * N + G) >= G])


def channel_response(taps: ArrayLike, N: int) -> Array:
    """H[k] = Σ h[n]·exp(−jπkn/N), for the carriers k = 1 to N − 1.

    >>> channel_response([1, 0.5], 2).round(6)
    array([1.-0.5j])
    """
    return np.asarray(np.polyval(np.flip(taps), np.exp(-1j * np.pi * np.arange(1, N) / N)))


def equalize(P_hat: ArrayLike, taps: ArrayLike, N: int) -> Array:
    """Zero forcing: carrier k is divided by H[k].

    >>> equalize([[2 - 1j]], [1, 0.5], 2).real.round(6)
    array([[2.]])
    """
    return np.asarray(np.asarray(P_hat) / channel_response(taps, N))


def multipath_ber(taps: ArrayLike, N: int, ebn0_db: ArrayLike) -> Array:
    """The mean over the carriers of Q(|H[k]|·√(2Eb/N0)): 4-QAM behind a long enough prefix.

    Eb leaves out the energy of the prefix.

    >>> round(float(multipath_ber([1], 8, 6.79)), 5)
    0.001
    """
    gains = np.abs(channel_response(taps, N))
    tails = q_function(np.multiply.outer(np.sqrt(2 * from_db(ebn0_db)), gains))
    return np.asarray(tails.mean(axis=-1))
