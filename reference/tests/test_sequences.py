import numpy as np

from modemlab_reference.psk import qpsk_map
from modemlab_reference.sequences import autocorrelation, best_of_random, squared_peak


def test_the_autocorrelation_is_the_direct_sum():
    bits = np.random.default_rng(1).integers(0, 2, (5, 26))
    for c, found in zip(qpsk_map(bits), autocorrelation(bits), strict=True):
        assert np.allclose(found, [np.vdot(c[: 13 - lag], c[lag:]) for lag in range(13)])


def test_a_barker_code_has_a_peak_of_one():
    assert squared_peak(np.repeat([0, 0, 0, 0, 0, 1, 1, 0, 0, 1, 0, 1, 0], 2)) == 1


def test_the_search_beats_nearly_all_random_sequences():
    others = squared_peak(np.random.default_rng(2).integers(0, 2, (1000, 100)))
    assert np.mean(others < squared_peak(best_of_random(100))) < 0.03
