import numpy as np
import pytest

from modemlab_reference import ofdm
from modemlab_reference.qam import add_noise, qam_demap, qam_map
from modemlab_reference.theory import from_db

SIZES = [2, 3, 8, 13]


def symbols(N):
    return add_noise(np.zeros((5, N - 1), complex), 1, np.random.default_rng(N))


@pytest.mark.parametrize("N", SIZES)
def test_the_modulator_is_the_inverse_dft_of_a_conjugate_mirror(N):
    P, zeros = symbols(N), np.zeros((5, 1))
    X = np.hstack([zeros, P, zeros, P[:, ::-1].conj()])
    n = np.arange(2 * N)
    expected = X @ np.exp(2j * np.pi * np.outer(n, n) / (2 * N)) / (2 * N)
    assert ofdm.ofdm_modulate(P, N) == pytest.approx(expected.ravel())


@pytest.mark.parametrize("N", SIZES)
def test_the_two_systems_agree_and_are_undone(N):
    P = symbols(N)
    assert ofdm.bank_modulate(P, N) == pytest.approx(N * ofdm.ofdm_modulate(P.conj(), N))
    assert ofdm.bank_demodulate(ofdm.bank_modulate(P, N), N) == pytest.approx(P)
    assert ofdm.ofdm_demodulate(ofdm.ofdm_modulate(P, N), N) == pytest.approx(P)


def through(P, taps, N, G, variance=0.0):
    sent = ofdm.add_prefix(ofdm.ofdm_modulate(P, N), N, G)
    received = add_noise(np.convolve(sent, taps)[: len(sent)], variance, np.random.default_rng(1))
    return ofdm.equalize(ofdm.ofdm_demodulate(ofdm.remove_prefix(received, N, G), N), taps, N)


@pytest.mark.parametrize("G", range(9))
def test_the_prefix_must_cover_the_echo(G):
    P = symbols(4)
    assert np.allclose(through(P, [1, 0, 0, 0.5], 4, G), P) == (G >= 3)


@pytest.mark.parametrize("ebn0_db", [0, 6, 12])
def test_theory_matches_a_link_over_two_paths(ebn0_db):
    N, taps = 8, [0.8, 0, 0, 0.6]
    bits = np.random.default_rng(0).integers(0, 2, 140_000)
    # A carrier's two bits have the energy Σs² = 2/N, and a sample's variance is N0/2.
    P_hat = through(qam_map(bits, 4).reshape(-1, N - 1), taps, N, 3, 0.5 / N / from_db(ebn0_db))
    expected = bits.size * ofdm.multipath_ber(taps, N, ebn0_db)
    assert abs(np.sum(qam_demap(P_hat, 4) != bits) - expected) < 5 * np.sqrt(expected)
