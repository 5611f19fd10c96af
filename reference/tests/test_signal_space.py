import numpy as np
import pytest

from modemlab_reference.signal_space import (
    energy,
    map_detect,
    map_error_probability,
    orthonormal_expansion,
    power_efficiency,
)

S0, S1, TS = np.repeat([1.5, 0.5], 2), np.repeat([0.0, -2.0], 2), 0.25


def test_the_worked_case():
    assert energy(S0 - S1, TS) == pytest.approx(17 / 4)
    found = [map_error_probability(S0, S1, TS, 0.4 * n) for n in range(1, 7)]
    assert np.round(found, 5).tolist() == [0.01059, 0.05157, 0.09164, 0.12457, 0.15132, 0.17336]
    assert round(map_error_probability(S0, S1, TS, 1), 5) == 0.07246
    assert round(map_error_probability(S0, S1, TS, 1, 0.25), 5) == 0.05993


@pytest.mark.parametrize(("s1", "efficiency"), [([0, 0], 2), ([-3, -4], 4), ([4, -3], 2)])
def test_the_classic_efficiencies(s1, efficiency):
    assert power_efficiency(np.array([3, 4]), np.array(s1), 0.1) == pytest.approx(efficiency)


@pytest.mark.parametrize("p0", [0.1, 0.5, 0.8])
def test_the_detector_errs_as_often_as_the_formula_says(p0):
    rng, n0, n = np.random.default_rng(1), 2.0, 100_000
    bits = (rng.random(n) > p0).astype(int)
    r = rng.normal(np.array([S0, S1])[bits], np.sqrt(n0 / (2 * TS))).ravel()
    expected = n * map_error_probability(S0, S1, TS, n0, p0)
    assert abs(np.sum(map_detect(r, S0, S1, TS, n0, p0) != bits) - expected) < 4 * expected**0.5


def test_an_expansion_keeps_inner_products_and_drops_dependent_signals():
    rng = np.random.default_rng(2)
    signals = rng.normal(size=(6, 3)) @ rng.normal(size=(3, 10))
    basis, coords = orthonormal_expansion(signals, 0.01)
    assert np.allclose(0.01 * basis @ basis.T, np.eye(3))
    assert np.allclose(coords @ basis, signals)
    assert np.allclose(coords @ coords.T, 0.01 * signals @ signals.T)
