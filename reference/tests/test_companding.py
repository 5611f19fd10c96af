import numpy as np
import pytest

from modemlab_reference import companding

L, PEAK, Q = 16, 0.5625, 0.075
LAWS = [
    (companding.mu_compress, companding.mu_expand, 255),
    (companding.a_compress, companding.a_expand, 87.6),
]


def test_the_worked_quantiser_has_16_levels_up_to_its_peak():
    levels = np.unique(companding.quantise(np.linspace(-1, 1, 999), Q, L))
    assert levels == pytest.approx(np.linspace(-PEAK, PEAK, L))


def test_without_a_limit_the_error_is_at_most_half_a_step():
    x = np.random.default_rng(0).uniform(-50, 50, 100_000)
    error = companding.quantise(x, Q) - x
    assert np.abs(error).max() <= Q / 2
    assert np.mean(error**2) == pytest.approx(Q**2 / 12, rel=0.02)


def test_the_quantiser_agrees_with_komm():
    komm = pytest.importorskip("komm")
    x = np.random.default_rng(0).uniform(-1, 1, 1000)
    theirs = komm.UniformQuantizer.mid_riser(L, Q).quantize(x)
    assert companding.quantise(x, Q, L) == pytest.approx(theirs)


@pytest.mark.parametrize(("compress", "expand", "parameter"), LAWS)
def test_a_law_is_odd_rising_and_undone_by_its_expander(compress, expand, parameter):
    x = np.linspace(-3, 3, 2001)
    y = compress(3, 7, x, parameter)
    assert y[[0, 1000, -1]] == pytest.approx([-7, 0, 7])
    assert y == pytest.approx(-y[::-1])
    assert np.all(np.diff(y) > 0)
    assert expand(3, 7, y, parameter) == pytest.approx(x)


def test_worked_values_of_the_laws():
    mu_law = companding.mu_compress(255, 8, 2 ** np.arange(9) - 1, 255)
    assert mu_law == pytest.approx(np.arange(9))
    # A = 87.6 is the value that gives small signals a gain of 16.
    assert companding.a_compress(1, 1, [1e-3], 87.6) == pytest.approx([16e-3], rel=1e-3)
    assert companding.a_compress(np.e**3, 4, np.e ** np.arange(4), np.e**3) == pytest.approx(
        [1, 2, 3, 4]
    )


def test_a_full_scale_sine_gains_six_db_a_bit():
    x = np.sin(np.arange(100_000))
    for bits in (12, 16):
        found = companding.sqnr_db(x, companding.quantise(x, 2 / 2**bits, 2**bits))
        assert found == pytest.approx(6.02 * bits + 1.76, abs=0.1)


@pytest.mark.parametrize("rms", [0.003, 0.03, 0.3])
@pytest.mark.parametrize(("compress", "expand", "parameter"), LAWS)
def test_theory_matches_a_quantised_laplace_signal(compress, expand, parameter, rms):
    x = np.random.default_rng(0).laplace(0, rms / 2**0.5, 200_000)
    y = companding.quantise(compress(PEAK, PEAK, x.clip(-PEAK, PEAK), parameter), Q, L)
    edges = Q * np.arange(L // 2)
    thresholds, levels = (expand(PEAK, PEAK, v, parameter) for v in (edges, edges + Q / 2))
    assert companding.sqnr_db(x, expand(PEAK, PEAK, y, parameter)) == pytest.approx(
        companding.laplace_sqnr_db(thresholds, levels, rms), abs=0.2
    )
