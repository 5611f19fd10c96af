import numpy as np
import pytest
from hypothesis import given, settings
from signals import polar, rrcf_taps
from test_public import (
    FEW,
    expect_baud,
    expect_fe,
    expect_instants,
    expect_line,
    expect_lock,
    expect_lock_on,
    expect_orthogonal,
    off_rate,
    rate_error,
    responses,
    text_bits,
    unknown_rate,
)

from modemlab import expect, points
from modemlab.strategies import bits, generators
from modemlab_reference.clock import peak_distortion
from modemlab_reference.pulses import pulse


def any_scale(rng):
    return rng.choice([0.01, 1, 1000])


def any_rate(rng):
    return rng.choice([50, 300, 2400, 32000]).item()


def expect_baud_within(student, rng, ptype, below, above):
    """The range reaches from FB/below to FB·above."""
    Fs = 16 * any_rate(rng)
    r, sps = unknown_rate(rng, ptype, rng.uniform(12, 24), rng.integers(1000, 1500))
    FB = Fs / sps
    lo, hi = round(FB / below, 1), round(FB * above, 1)
    expect_baud(student, any_scale(rng) * r, Fs, lo, hi, FB)


@points(1)
@pytest.mark.parametrize("ptype", ["rrcf", "rect", "man"])
@FEW
@given(rng=generators())
def test_estimate_baud_any_range(student, ptype, rng):
    """estimate_baud takes {ptype} pulses at any sampling rate, range and scale."""
    expect_baud_within(student, rng, ptype, *rng.uniform(1.05, 1.37, 2))


@points(1)
@pytest.mark.parametrize("end", ["lo", "hi"])
def test_estimate_baud_at_the_ends(student, end, rng):
    """estimate_baud finds a rate that is close to {end}."""
    for ptype in ("rrcf", "rect", "man"):
        # Above 1.4, a sound low-pass filter at hi leaves too weak a line of `man` pulses.
        near_lo = (1.025, 1.37 if ptype == "man" else 1.8)
        expect_baud_within(student, rng, ptype, *(near_lo if end == "lo" else (1.9, 1.025)))


def any_signal(rng, error, ptype):
    sps, n = rng.uniform(12.2, 23.7), rng.integers(1000, 1050)
    return off_rate(rng, error, ptype, any_rate(rng), sps, n, any_scale(rng))


@points(1)
def test_timing_error_whole_range(student, rng):
    """timing_error finds fe from −FB/100 to FB/100."""
    for error in (-0.0099, 0.0099, 0, -0.002, 0.005):
        expect_fe(student, *any_signal(rng, error, "rect"))


@points(2)
@pytest.mark.parametrize("ptype", ["rrcf", "rect"])
@settings(max_examples=6)
@given(rng=generators())
def test_timing_error_any_signal(student, ptype, rng):
    """timing_error finds fe and theta for {ptype} pulses at any rate and scale."""
    expect_line(student, *any_signal(rng, rate_error(rng), ptype))


@points(2)
@pytest.mark.parametrize("ptype", ["rrcf", "rect"])
def test_sampling_instants_any_signal(student, ptype, rng):
    """sampling_instants finds the peaks for {ptype} pulses at any rate and scale."""
    for error in (-0.0099, 0.0099, rate_error(rng), rate_error(rng)):
        expect_instants(student, *any_signal(rng, error, ptype))


def from_a_crossing(rng, sps, k):
    """The noise happens to leave the matched filter's first whole output almost at zero."""
    taps = rrcf_taps(sps, k)
    while True:
        signal = polar(rng, 3000, sps, offset=0.5)
        start = signal.samples[: len(taps)]
        output = start @ taps / (taps @ taps)
        if abs(output) < 0.05:
            start -= (output - 1e-4) * taps
            return signal


@points(1)
def test_clock_sync_from_a_crossing(student, rng):
    """clock_sync locks when it starts on a symbol, or half-way between two."""
    expect_lock(student, rng, 0, 0)
    expect_lock_on(student, from_a_crossing(rng, 8, 5), 0, 8, 5)


@points(3)
def test_clock_sync_any_size(student, rng):
    """clock_sync follows the largest rate error, for any sps, pulse length and M."""
    for error, sps, k, M in ((1, 4, 8, 64), (-1, 5, 4, 16), (1, 10, 4, 32), (-1, 4, 6, 32)):
        expect_lock(student, rng, rng.random(), 0.00049 * error, sps, k, M)


@points(2)
@given(responses(least=-0.4, peak=0.002, widths=(1, 16)))
def test_eye_closure_any_sps(student, response):
    """eye_closure takes any sps."""
    expect(student.eye_closure(*response[0])).to_be_close(response[1], atol=0.01)


@points(1)
@given(responses(least=-0.4, peak=-2))
def test_eye_closure_negative_peak(student, response):
    """eye_closure finds a peak that is negative."""
    expect(student.eye_closure(*response[0])).to_be_close(response[1], atol=0.01)


@points(2)
def test_eye_closure_of_pulses(student):
    """eye_closure takes long responses, and a peak at either end."""
    taps = pulse(16, "rrcf", [20, 0.2])
    for q in (taps, np.convolve(taps, taps), taps[320:], taps[:321], taps[315:325]):
        expect(student.eye_closure(q, 16)).to_be_close(100 * peak_distortion(q, 16), atol=0.01)


@points(2)
def test_bits_to_text_every_character(student, rng):
    """bits_to_text reads long texts, and keeps every ASCII character."""
    for ends in ("  ", "\n\n", "\0\0", "ab"):
        text = ends[0] + "".join(map(chr, rng.permutation(np.arange(256) % 128))) + ends[1]
        expect(student.bits_to_text(text_bits(text))).to_equal(text)


@points(1)
@given(bits(least=0, most=7))
def test_bits_to_text_too_few(student, few):
    """bits_to_text gives an empty text for fewer than 8 bits."""
    expect(student.bits_to_text(few)).to_equal("")
    expect(student.bits_to_text(np.append(text_bits("x"), few))).to_equal("x")


@points(3)
@settings(max_examples=10)
@given(generators())
def test_orthogonal_receiver_any_signal(student, rng):
    """orthogonal_receiver takes any rate, length and scale."""
    # Fs is prime and FB is above 1000, so that no symbol ends within rounding of a sample.
    Fs = rng.choice([65537, 131071]).item()
    FB, sent = round(Fs / rng.uniform(12, 60)), rng.integers(0, 2, rng.integers(20, 1000))
    expect_orthogonal(student, rng, sent, Fs, FB, 20, any_scale(rng))


@points(1)
def test_orthogonal_receiver_one_kind(student, rng):
    """orthogonal_receiver takes a single symbol, and a run of equal bits."""
    for sent in ([0], [1], [0] * 9, [1] * 9):
        expect_orthogonal(student, rng, np.array(sent), 8000, 500, 20)
