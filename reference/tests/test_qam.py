import numpy as np
import pytest
from scipy.stats import kstest

from modemlab_reference import qam
from modemlab_reference.theory import antipodal_ber, from_db, q_function

SIZES = [2, 4, 16, 64]
ESN0_FOR_1E_3 = {2: 6.790, 4: 9.800, 16: 16.543, 64: 22.549}


def table(M, E=1.0):
    words = np.arange(M)[:, None] >> np.arange(M.bit_length() - 1) & 1
    return words, qam.qam_map(words.ravel(), M, E)


def assert_near_theory(errors, M, esn0_db):
    """Five standard deviations, with room for two errors in one symbol."""
    expected = errors.size * qam.qam_ber(M, esn0_db)
    assert expected > 400
    assert abs(errors.sum() - expected) < 5 * np.sqrt(1.3 * expected)


@pytest.mark.parametrize("M", [*SIZES, 256])
def test_the_labels_are_gray_on_the_grid(M):
    words, points = table(M, 0.5)
    side = max(2, round(M**0.5))
    levels = (np.arange(side) - (side - 1) / 2).tolist()
    assert set(points) == {a + 1j * b for a in levels for b in (levels if M > 2 else [0])}
    one, other = np.nonzero(np.abs(points[:, None] - points) == 1)
    assert set(np.sum(words[one] != words[other], axis=1)) == {1}
    assert np.mean(np.abs(points) ** 2) == pytest.approx(qam.symbol_energy(M, 0.5))


@pytest.mark.parametrize("M", [0, 1, 3, 8, 32])
def test_other_sizes_are_refused(M):
    with pytest.raises(ValueError, match="power of 4"):
        qam.qam_map([0] * 30, M)


@pytest.mark.parametrize("M", SIZES)
def test_slicing_finds_the_nearest_point(M):
    words, points = table(M, 0.3)
    received = qam.add_noise(np.zeros(2000, complex), 0.3 * M, np.random.default_rng(M))
    nearest = np.argmin(np.abs(received[:, None] - points), axis=1)
    assert np.array_equal(qam.qam_demap(received, M, 0.3), words[nearest].ravel())


def test_noise_has_its_variance_and_is_circular():
    rng = np.random.default_rng(0)
    real = qam.add_noise(np.full(20_000, 3), 2, rng)
    assert kstest((real - 3) / 2**0.5, "norm").pvalue > 1e-3
    both = qam.add_noise(np.zeros((100, 200), complex), 8, rng).ravel()
    assert np.cov(both.real, both.imag) == pytest.approx(4 * np.eye(2), abs=0.15)


@pytest.mark.parametrize(("k", "N"), [(1, 2), (2, 3), (7, 8), (5, 32)])
def test_the_correlation_sum_is_n_times_the_symbol(k, N):
    s = qam.qam_modulate([3 - 1j], k, N)
    angles = 2 * np.pi * k / (2 * N) * np.arange(2 * N)
    assert [s @ np.cos(angles), s @ np.sin(angles), s @ s] == pytest.approx([3 * N, -N, 10 * N])
    assert qam.qam_demodulate(s, k, N) == pytest.approx([3 - 1j])


@pytest.mark.parametrize("M", SIZES)
def test_worked_snrs(M):
    assert qam.esn0_for_ber(M, 1e-3) == pytest.approx(ESN0_FOR_1E_3[M], abs=5e-4)
    assert qam.snr_for_ber(M, 20) == pytest.approx(ESN0_FOR_1E_3[M] - 10, abs=5e-4)


def test_theory_has_the_known_closed_forms():
    db = np.linspace(-10, 20, 7)
    assert qam.qam_ber(2, db) == pytest.approx(antipodal_ber(db), rel=1e-9, abs=0)
    assert qam.qam_ber(4, db + 10 * np.log10(2)) == pytest.approx(antipodal_ber(db), 1e-9, 0)
    d = np.sqrt(from_db(db) / 5)
    sixteen = (3 * q_function(d) + 2 * q_function(3 * d) - q_function(5 * d)) / 4
    assert qam.qam_ber(16, db) == pytest.approx(sixteen, rel=1e-9, abs=0)


@pytest.mark.parametrize("ber", [0.3, 0.03, 0.003])
@pytest.mark.parametrize("M", SIZES)
def test_theory_matches_the_passband_link(M, ber):
    rng, k, N = np.random.default_rng(M), 2, 3
    bits = rng.integers(0, 2, 180_000)
    variance = qam.symbol_energy(M, 2) / from_db(qam.snr_for_ber(M, N, ber))
    received = qam.add_noise(qam.qam_modulate(qam.qam_map(bits, M, 2), k, N), variance, rng)
    decided = qam.qam_demap(qam.qam_demodulate(received, k, N), M, 2)
    assert_near_theory(decided != bits, M, qam.esn0_for_ber(M, ber))


@pytest.mark.parametrize("ber", [0.3, 0.03, 0.003])
@pytest.mark.parametrize("M", SIZES)
def test_theory_matches_a_link_built_from_komm(M, ber):
    komm = pytest.importorskip("komm")
    rng, esn0_db, width = np.random.default_rng(M), qam.esn0_for_ber(M, ber), M.bit_length() - 1
    if M == 2:
        constellation, labeling = komm.PSKConstellation(2), komm.ReflectedLabeling(1)
    else:
        constellation, labeling = komm.QAMConstellation(M), komm.ReflectedRectangularLabeling(width)
    channel = komm.GaussianChannel(constellation.mean_energy() / from_db(esn0_db), rng=rng)
    bits = rng.integers(0, 2, 180_000)
    received = channel.transmit(constellation.indices_to_symbols(labeling.bits_to_indices(bits)))
    decided = labeling.indices_to_bits(constellation.closest_indices(received))
    assert_near_theory(decided != bits, M, esn0_db)
