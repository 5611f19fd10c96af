"""The public checks. Run them with `pytest`, or one task's with `pytest -k psk_radius`."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from modemlab import expect, fail, points
from modemlab.strategies import decimals

SIZES = decimals(0.1, 20, 0.1)
STRETCHES = decimals(0.5, 20, 0.5)


def ternary(student, A, sigma):
    return expect(student.ternary_pam(A, sigma)).as_parts("thresholds", "pe")


@points(2)
@given(SIZES, decimals(0.2, 2, 0.1))
def test_ternary_pam_thresholds(student, A, spread):
    """ternary_pam's thresholds lie where two neighbouring levels are equally likely."""
    thresholds, _ = ternary(student, A, round(spread * A, 3))
    for threshold, level in zip(
        sorted(expect(thresholds, "thresholds").as_array(2, real=True)), (-A, A), strict=True
    ):
        if abs(abs(threshold - level) - abs(threshold)) > 1e-3 * A:
            fail(f"at your threshold {threshold:.4g}, {level:g} and 0 are not equally likely.")


@points(1)
@given(SIZES)
def test_ternary_pam_worked(student, sigma):
    """ternary_pam gives the worked error probability when A = 2σ."""
    expect(ternary(student, 2 * sigma, sigma)[1], "pe").to_be_close(0.21154, atol=0, rtol=1e-3)


@points(1)
@given(st.integers(1, 40), st.sampled_from([(4, 16000), (8, 10666.67), (16, 8000)]))
def test_pcm_bandwidth_worked(student, times, case):
    """pcm_bandwidth gives the worked values, and grows in step with the sampling rate."""
    expect(student.pcm_bandwidth(8000 * times, 8, case[0])).to_be_close(case[1] * times, rtol=1e-3)


def radii(student, A):
    parts = expect(student.qam8_radii(A)).as_parts("inner", "outer")
    return [expect(part, "a radius").as_number() for part in parts]


@points(1)
@given(SIZES)
def test_qam8_radii_inner(student, A):
    """qam8_radii's inner points make a square of side A."""
    inner, _ = radii(student, A)
    side = np.sign(inner) * abs(inner - 1j * inner)
    expect(side, "the side of the inner square").to_be_close(A, rtol=1e-3)


@points(2)
@given(SIZES)
def test_qam8_radii_outer(student, A):
    """qam8_radii's outer points are at A from two inner ones."""
    inner, outer = radii(student, A)
    if outer <= inner:
        fail("the outer radius is not larger than the inner one.")
    distance = abs(outer - inner * np.exp(1j * np.radians(45)))
    expect(distance, "the distance from an outer point to an inner one").to_be_close(A, rtol=1e-3)


@points(1)
@given(SIZES, st.sampled_from([(2, 0.5), (6, 1.0)]))
def test_psk_radius_simple(student, A, case):
    """psk_radius is right for two points, and for a hexagon."""
    expect(student.psk_radius(A, case[0])).to_be_close(case[1] * A, rtol=1e-3)


def expect_the_shape(value, shape):
    """Equal up to a positive factor, to within 0.1 % of the largest value."""
    shape, found = np.asarray(shape) / np.max(shape), expect(value).as_array(len(shape), real=True)
    at_the_peak = found[np.argmax(shape)]
    if at_the_peak <= 0:
        fail(f"at index {np.argmax(shape)} it is {at_the_peak:.4g}, expected a positive value.")
    expect(found / at_the_peak, "the result, scaled to fit,").to_be_close(shape, atol=1e-3)


@points(1)
@given(STRETCHES, st.integers(20, 60), st.sampled_from([1, -1]))
def test_dsb_psd_band(student, stretch, hundreds, side):
    """dsb_psd fills the worked band round ±fc, with the right height half way down its edge."""
    fc = 100.0 * hundreds
    f = side * (fc + np.array([-1850, -1200, -550, 0, 550, 1200, 1850]))
    value = student.dsb_psd(stretch * f, stretch * 2400, 0.5, stretch * fc)
    expect_the_shape(value, [0, 0.25, 1, 1, 1, 0.25, 0])


@points(1)
@given(STRETCHES)
def test_optimum_filter_worked(student, stretch):
    """optimum_filter gives the worked gain on both sides of 0, and nothing outside the band."""
    f, W = stretch * np.array([-2500.0, -1800, 0, 1800, 2500]), stretch * 2400
    expect_the_shape(student.optimum_filter(f, W, W), [0, 1.118, 1, 1.118, 0])
