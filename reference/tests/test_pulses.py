import numpy as np
import pytest
from numpy.testing import assert_allclose

from modemlab_reference import pulses
from modemlab_reference.theory import antipodal_ber

PARMS = {"sinc": [4, 5], "rcf": [4, 0.4], "rrcf": [4, 0.35]}
EVERY_PULSE = pytest.mark.parametrize(
    ("ptype", "pparms"), [(ptype, PARMS.get(ptype, [])) for ptype in pulses.PULSES]
)


@pytest.mark.parametrize("alpha", [0.1, 0.25, 0.35, 0.4, 0.65, 1])
@pytest.mark.parametrize(
    ("shape", "power"), [(pulses.raised_cosine, 1), (pulses.root_raised_cosine, 0.5)]
)
def test_raised_cosines_are_the_transforms_of_their_spectra(shape, power, alpha):
    t = np.array([0, 0.3, -1, 2.6, 1 / (2 * alpha), 1 / (4 * alpha), -1 / (4 * alpha)])
    f = (np.arange(4000) + 0.5) / 4000
    edge = np.clip((f - (1 - alpha) / 2) / alpha, 0, 1)
    spectrum = ((1 + np.cos(np.pi * edge)) / 2) ** power
    transform = 2 * np.mean(spectrum * np.cos(2 * np.pi * np.outer(t, f)), axis=1)
    assert_allclose(shape(t, alpha), transform, atol=1e-6)


def test_without_roll_off_both_are_the_sinc():
    t = np.linspace(-3, 3, 25)
    assert_allclose(pulses.raised_cosine(t, 0), np.sinc(t), atol=1e-15)
    assert_allclose(pulses.root_raised_cosine(t, 0), np.sinc(t), atol=1e-15)


def test_short_pulses():
    assert pulses.pulse(3, "rect").tolist() == [1, 1, 1]
    assert pulses.pulse(4, "man").tolist() == [-1, -1, 1, 1]
    assert pulses.pulse(5, "man").tolist() == [-1, -1, 1, 1, 1]
    assert pulses.pulse(2.5, "tri") == pytest.approx([0.2, 0.6, 1, 0.6, 0.2])
    with pytest.raises(ValueError, match="'gauss' is not one of rect"):
        pulses.pulse(4, "gauss")


def test_the_two_kaiser_windows():
    sinc = np.sinc(np.arange(-12, 12) / 4)
    assert_allclose(pulses.pulse(4, "sinc", [3, 5]), sinc * np.kaiser(25, 5)[:-1], atol=1e-12)
    assert_allclose(pulses.pulse(4, "sinc", [3, 5], centred=False), sinc * np.kaiser(24, 5))


@EVERY_PULSE
def test_both_modulators_agree(ptype, pparms):
    symbols, taps = np.array([1, -3, 2, 0, 1]), pulses.pulse(8, ptype, pparms)
    starts = 4 + 8 * np.arange(5) + pulses.pulse_indices(8, ptype, pparms)[0]
    exact = pulses.modulate(symbols, np.arange(-4, 36) / 8, ptype, pparms)
    assert_allclose(pulses.superpose(symbols, starts, taps, 40), exact, atol=1e-12)


@EVERY_PULSE
@pytest.mark.parametrize("sps", [5, 8, 8000 / 815])
def test_an_isolated_symbol_comes_back(ptype, pparms, sps):
    sent = pulses.modulate([-3], np.arange(-50, 50) / sps, ptype, pparms)
    taps, first = pulses.pulse(sps, ptype, pparms), pulses.pulse_indices(sps, ptype, pparms)[0]
    assert pulses.matched_output(sent, taps, first)[50] == pytest.approx(-3)
    assert np.convolve(sent, pulses.matched_filter(taps)).min() == pytest.approx(-3)


def test_one_sample_late_a_rectangle_gives_seven_eighths():
    sent = np.pad(np.ones(8), 8)
    assert pulses.matched_output(sent, np.ones(8), -3)[12] == 0.875


def test_interference_after_the_matched_filter():
    def nearest(ptype, pparms):
        return pulses.symbol_response(pulses.pulse(16, ptype, pparms), 16)[0]

    assert pulses.symbol_response(pulses.pulse(16, "man"), 16).size == 0
    assert nearest("rrcf", [20, 0.4]) == pytest.approx(0, abs=1e-4)
    # The spectrum of two raised cosines gives (α/4)·cos(πm)·sinc(αm)/((αm)² − 1), over 1 − α/4.
    assert nearest("rcf", [20, 0.4]) == pytest.approx(0.1 * np.sinc(0.4) / 0.84 / 0.9, abs=1e-4)


def test_ber_with_interference_matches_a_simulation():
    assert_allclose(pulses.polar_ber([0, 4, 8]), antipodal_ber([0, 4, 8]))
    rng = np.random.default_rng(1)
    symbols = rng.choice([-1, 1], 200_000)
    received = np.convolve(symbols, [0.25, 1, 0.25], "same") + rng.normal(0, 0.5**0.5, 200_000)
    measured = np.mean(received * symbols < 0)
    assert measured == pytest.approx(pulses.polar_ber(0, [0.25, 0.25]), rel=0.03)
