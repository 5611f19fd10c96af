import numpy as np
import pytest
from scipy.stats import binomtest

from modemlab import ber, plots

SNRS = np.arange(0.0, 10, 2)


def theory(snr_db):
    return ber.gaussian_tail(np.sqrt(2 * 10 ** (snr_db / 10)))


def points(loss=0.0, bits=10**6):
    return [ber.Point(snr, round(bits * float(theory(snr - loss))), bits) for snr in SNRS]


def test_the_interval_is_clopper_pearson():
    exact = binomtest(7, 1000).proportion_ci(0.95)
    assert ber.Point(0, 7, 1000).interval() == pytest.approx((exact.low, exact.high))


def test_bursts_widen_the_interval():
    assert ber.Point(0, 400, 10**5).interval(burst=4) == ber.Point(0, 100, 25_000).interval()


def test_no_errors_give_the_rule_of_three():
    assert ber.Point(0, 0, 50_000).interval() == pytest.approx((0, 3 / 50_000), rel=0.01)


@pytest.mark.parametrize("loss", [-1, 0, 0.3, 3])
def test_the_loss_is_the_shift_of_the_curve(loss):
    assert ber.loss_db(points(loss), points(), theory) == pytest.approx(loss, abs=0.02)


def test_the_loss_can_be_read_from_the_reference_alone():
    assert ber.loss_db(points(0.5), points()) == pytest.approx(0.5, abs=0.1)


def test_an_equal_link_on_other_noise_is_never_called_worse():
    rng = np.random.default_rng(0)
    for _ in range(2000):
        ours, theirs = rng.poisson(20_000 * theory(SNRS), (2, len(SNRS)))
        measured = [ber.Point(snr, errors, 20_000) for snr, errors in zip(SNRS, ours, strict=True)]
        assert not ber.surely_worse(measured, theirs)


def test_an_error_floor_at_one_point_is_worse():
    floored = [*points()[:-1], ber.Point(8, 600, 10**6)]
    assert ber.surely_worse(floored, ber.errors_with_loss(points(), 0.5, theory))


def test_a_point_without_errors_is_drawn_at_its_upper_bound():
    figure = plots.ber_figure([ber.Curve("x", [ber.Point(0, 50, 1000), ber.Point(10, 0, 1000)])])
    (bound,) = [line for line in figure.axes[0].lines if line.get_marker() == "v"]
    assert bound.get_xydata().tolist() == [[10, pytest.approx(0.003, rel=0.01)]]
