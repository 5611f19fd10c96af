import numpy as np
import pytest
from numpy.testing import assert_allclose

from modemlab_reference import filters


def test_worked_case():
    """Fs = 16000, fL = 1000, k = 20 and alfa = 0.2 give order 320."""
    taps = filters.trapezoid_taps(320, 1000 / 16000, 0.2)
    assert (len(taps), taps[160]) == (321, 0.125)
    gains = filters.frequency_response(taps, np.array([0, 500, 900, 1000, 1100, 1500]) / 16000)
    assert_allclose(gains, [1, 1, 0.75, 0.5, 0.25, 0], atol=0.01)


@pytest.mark.parametrize("order", [2000, 2001])
@pytest.mark.parametrize("rolloff", [0.2, 1])
def test_a_long_filter_has_the_trapezoid(order, rolloff):
    f = np.linspace(-0.5, 0.5, 101)
    response = filters.frequency_response(filters.trapezoid_taps(order, 0.15, rolloff), f)
    assert_allclose(response, filters.trapezoid_gain(f, 0.15, rolloff), atol=0.002)


def test_without_roll_off_the_taps_are_the_ideal_low_pass():
    ideal = [-1 / (3 * np.pi), 0, 1 / np.pi, 0.5, 1 / np.pi, 0, -1 / (3 * np.pi)]
    assert_allclose(filters.trapezoid_taps(6, 0.25, 0), ideal, atol=1e-15)


def test_a_tone_is_scaled_and_not_delayed():
    taps, tone = filters.trapezoid_taps(40, 0.1, 0.5), np.cos(0.2 * np.pi * np.arange(100) + 1)
    gain = filters.frequency_response(taps, 0.1).real
    assert_allclose(filters.filter_without_delay(tone, taps)[20:-20], gain * tone[20:-20])
