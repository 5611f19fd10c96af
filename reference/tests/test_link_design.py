import numpy as np
import pytest

from modemlab_reference import link_design as design
from modemlab_reference.pulses import raised_cosine
from modemlab_reference.theory import q_function


def test_ternary_pam():
    thresholds, pe = design.pam_decisions([-3, 0, 3], 0.7)
    assert thresholds.tolist() == [-1.5, 1.5]
    assert pe == pytest.approx(4 / 3 * q_function(3 / 1.4))


def test_the_bandwidths_of_telephone_pcm():
    assert [round(design.nyquist_bandwidth(64000, M)) for M in (4, 8, 16)] == [16000, 10667, 8000]


def test_8_qam_has_its_neighbours_at_the_spacing_and_saves_power_over_8_psk():
    points = design.star_qam8(2)
    distances = np.sort(np.abs(points[:, None] - points))
    assert np.allclose(distances[:, 1:3], 2)
    assert np.allclose(np.abs(points), np.repeat([2**0.5, 1 + 3**0.5], 4))
    saving = design.ring_radius(2, 8) ** 2 / np.mean(np.abs(points) ** 2)
    assert round(10 * np.log10(saving), 3) == 1.593


def test_the_dsb_density_is_the_squared_transform_of_the_modulated_pulse():
    t, f = np.arange(-400, 401) / 10, np.linspace(-2.5, 2.5, 41)
    wave = raised_cosine(t, 0.5) * np.cos(2 * np.pi * 1.5 * t)
    transform = np.cos(2 * np.pi * np.outer(f, t)) @ wave / 10
    assert np.allclose(design.dsb_density(f, 1, 0.5, 1.5), (2 * transform) ** 2, atol=1e-3)


def test_equal_filters_for_a_first_order_channel():
    f = np.array([-2399, 0, 1800, 2401])
    flat = design.raised_cosine_spectrum(f, 4800, 0)
    gain = design.equal_filter_gain(flat, 1 / (1 + 1j * f / 2400))
    assert np.allclose(gain, (1 + (f / 2400) ** 2) ** 0.25 * [1, 1, 1, 0])
