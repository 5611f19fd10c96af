import numpy as np
import pytest

from modemlab_reference import clock
from modemlab_reference.pulses import modulate, pulse


def polar(seed, n, sps, ptype, offset=0.0):
    symbols = np.random.default_rng(seed).choice([-1.0, 1.0], n)
    return symbols, modulate(symbols, np.arange(int(n * sps)) / sps - offset, ptype, [5, 0.5])


@pytest.mark.parametrize("theta", [-3, -1, 0, 2.5])
@pytest.mark.parametrize("f", [0.1, 0.12345, 0.2])
def test_a_line_is_found_between_bins_and_beside_a_stronger_one(f, theta):
    n = np.arange(3000)
    x = 9 + np.cos(2 * np.pi * f * n + theta) + 3 * np.cos(2 * np.pi * 0.3 * n)
    found, phase = clock.find_line(x, 0.1, 0.2)
    assert found == pytest.approx(f, abs=0.01 / len(n))
    assert phase == pytest.approx(theta, abs=0.03)


@pytest.mark.parametrize("ptype", ["rect", "man", "tri", "rcf", "rrcf"])
@pytest.mark.parametrize("baud", [715, 1283])
def test_the_symbol_rate_of_every_pulse(ptype, baud):
    _, r = polar(1, 1000, 16000 / baud, ptype)
    assert 16000 * clock.symbol_rate(r, 700 / 16000, 1300 / 16000) == pytest.approx(baud, rel=1e-4)


def test_the_peaks_of_the_line_are_the_symbols_centres():
    _, b = polar(2, 1000, 12.3, "rcf", offset=0.4)
    peaks = clock.line_peaks(*clock.find_line(b**2, 0.08, 0.083), len(b))
    assert peaks == pytest.approx((np.arange(1000) + 0.4) * 12.3, abs=0.7)


@pytest.mark.parametrize("error", [-5e-4, 5e-4])
def test_tracking_follows_a_drift_of_more_than_a_symbol(error):
    symbols, b = polar(3, 3000, 4 * (1 + error), "rcf", offset=0.3)
    assert clock.track_symbols(b, 4)[100:2900] == pytest.approx(symbols[100:2900], abs=0.06)


@pytest.mark.parametrize(
    ("ptype", "before", "after"),
    [("rect", 0, 0), ("man", 0, 0), ("tri", 0, 0.5), ("rcf", 0, 0.44), ("rrcf", 0.285, 0.014)],
)
def test_peak_distortion_before_and_after_the_matched_filter(ptype, before, after):
    p = pulse(100, ptype, [5, 0.5])
    assert clock.peak_distortion(p, 100) == pytest.approx(before, abs=1e-3)
    assert clock.peak_distortion(np.convolve(p, p[::-1]), 100) == pytest.approx(after, abs=1e-3)


def test_half_symbols_of_a_fractional_length():
    assert clock.half_symbol_sums(np.ones(8), 2.5).tolist() == [[2, 1], [1, 1], [2, 1]]
