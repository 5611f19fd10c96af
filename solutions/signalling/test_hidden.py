import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from test_public import (
    CHOICES,
    LINES,
    PAIRS,
    STEPS,
    Carrier,
    carriers,
    expect_an_expansion,
    expect_the_rates,
    expect_the_waveforms,
    independent,
)

from modemlab import expect, points
from modemlab.strategies import decimals, generators
from modemlab_reference import passband, signal_space
from modemlab_reference.theory import antipodal_ber

PRIORS = decimals(0.02, 0.98).filter(lambda p0: abs(p0 - 0.5) > 0.1)
# In floating point, Ts/ts is just under a whole number for the first three and just over it for
# the next two.
INEXACT = [(1, 3, 0.1), (2, 7, 0.1), (5, 43, 0.001), (2, 7, 0.01), (3, 10, 1e-6)]


@points(3)
@given(independent(), STEPS, generators())
def test_gram_schmidt_dependent_anywhere(student, signals, ts, rng):
    """gram_schmidt passes over repeated and dependent signals in any place, for any ts."""
    rows = []
    for n, signal in enumerate(signals):
        rows += [signal, rng.choice([-0.7, 0.3, 1], n + 1) @ signals[: n + 1]]
    expect_an_expansion(student, np.array(rows), ts)


@points(1)
@given(independent(), st.integers(0, 1))
def test_gram_schmidt_zero(student, signals, place):
    """gram_schmidt adds no row for a signal that is zero, even if it is the first."""
    expect_an_expansion(student, np.insert(signals, place, 0, axis=0), 1.0)


@points(2)
def test_gram_schmidt_sizes(student, rng):
    """gram_schmidt copes with 8 signals, 1 to 64 samples, and more signals than samples."""
    for count, samples in ((1, 1), (3, 1), (3, 2), (3, 3), (8, 5), (8, 64)):
        signals = np.round(rng.uniform(-1, 1, (count, samples)), 1) + 9 * np.eye(count, samples)
        expect_an_expansion(student, signals, 0.01)
    expect_an_expansion(student, np.array([[1, 1, 1], [1, 1, 1.1]]), 0.25)


@st.composite
def pairs(draw, most=6):
    """s0, s1, ts, and an N0 at which d²/N0 is between 0.5 and 40."""
    rng, samples, ts = draw(generators()), draw(st.integers(1, most)), draw(STEPS)
    s0 = rng.integers(-6, 7, samples) / 2 * draw(st.sampled_from([1, 1, 1, 0]))
    s1 = s0 + rng.choice([-3, -2, -1, -0.5, 0.5, 1.5, 2.5], samples)
    s0, s1 = (s1, s0) if draw(st.booleans()) else (s0, s1)
    N0 = signal_space.energy(s0 - s1, ts) / draw(st.sampled_from([2, 0.5, 1, 5, 12, 40]))
    return s0, s1, ts, float(f"{N0:.2g}")


@points(5)
@given(pairs(most=64))
def test_power_efficiency_any(student, pair):
    """power_efficiency is d²/Eb for any two signals."""
    right = signal_space.power_efficiency(*pair[:3])
    expect(student.power_efficiency(*pair[:3])).to_be_close(right, atol=0, rtol=1e-3)


def expect_map_bits(student, rng, symbols, pair, *prior):
    """On noisy symbols that are moved to either side of the boundary, some of them close to it."""
    (s0, s1, ts, N0), (p0,) = pair, prior or [0.5]
    r = s0 + rng.normal(0, np.sqrt(N0 / (2 * ts)), (symbols, len(s0)))
    ratios = signal_space.log_posterior_ratio(r, *pair, p0)
    wanted = rng.choice([-1, 1], symbols) * rng.choice([0.02, 0.4, 0.8, 1.5, 3], symbols)
    wanted *= max(0.5, abs(np.log(p0 / (1 - p0))))
    r += np.outer(wanted - ratios, s0 - s1) * N0 / (2 * signal_space.energy(s0 - s1, ts))
    expect(student.binary_detect(r.ravel(), *pair, *prior)).to_equal((wanted < 0).astype(int))


@points(4)
@given(pairs(), st.integers(1, 12), generators())
def test_binary_detect_any_signals(student, pair, symbols, rng):
    """binary_detect is right in noise for any two signals, with equal priors."""
    expect_map_bits(student, rng, symbols, pair)


@points(4)
@given(pairs(), st.integers(8, 24), PRIORS, generators())
def test_binary_detect_any_prior(student, pair, symbols, p0, rng):
    """binary_detect is right in noise for any prior and any N0."""
    expect_map_bits(student, rng, symbols, pair, p0)


@points(1)
def test_binary_detect_full_size(student, rng):
    """binary_detect decides 1000 symbols, and symbols of 64 samples."""
    for symbols, samples in ((1000, 4), (40, 64)):
        s0, s1 = np.round(rng.normal(size=(2, samples)), 2)
        expect_map_bits(student, rng, symbols, (s0, s1, 0.1, 0.5), 0.5)


@points(4)
@given(pairs(most=64))
def test_binary_error_probability_any_signals(student, pair):
    """binary_error_probability is exact for any two signals, with equal priors."""
    right = signal_space.map_error_probability(*pair)
    expect(student.binary_error_probability(*pair)).to_be_close(right, atol=0, rtol=1e-3)


@points(5)
@given(pairs(), PRIORS)
def test_binary_error_probability_any_prior(student, pair, p0):
    """binary_error_probability is exact for any prior."""
    right = signal_space.map_error_probability(*pair, p0)
    expect(student.binary_error_probability(*pair, p0)).to_be_close(right, atol=0, rtol=1e-3)


@points(4)
def test_passband_qpsk_full_size(student, rng):
    """passband_qpsk sends up to 500 pairs, with 3 to 64 samples for each."""
    for symbols, carrier in ((4, (1, 3, 0.5)), (20, (7, 64, 2**-12)), (500, (2, 8, 0.125))):
        Es = round(rng.uniform(0.1, 20), 1)
        expect_the_waveforms(student, rng.integers(0, 4, symbols), Es, Carrier(*carrier))


@points(1)
@given(st.sampled_from(INEXACT))
def test_passband_qpsk_inexact_ratio(student, rng, carrier):
    """passband_qpsk has the right length when rounding leaves Ts/ts just off a whole number."""
    expect_the_waveforms(student, rng.integers(0, 4, 3), 2.0, Carrier(*carrier))


def expect_the_nearest(student, rng, choices, carrier, height=1.0):
    """Near the boundaries, under strong noise that the correlators do not see."""
    turns = rng.choice([-0.77, -0.4, 0.4, 0.77], len(choices))
    spectra = np.fft.rfft(rng.normal(size=(len(choices), carrier.samples)))
    spectra[:, carrier.cycles] = 0
    noise = np.fft.irfft(spectra, carrier.samples).ravel()
    r = height * np.round(carrier.waveform(LINES[choices] * np.exp(1j * turns)) + noise, 3)
    expect(student.passband_qpsk_detect(r, *carrier.arguments)).to_equal(PAIRS[choices].ravel())


@points(4)
@given(CHOICES, carriers(), st.sampled_from([1, 0.001, 1000]), generators())
def test_passband_qpsk_detect_in_noise(student, choices, carrier, height, rng):
    """passband_qpsk_detect chooses the nearest waveform in noise, at any amplitude."""
    expect_the_nearest(student, rng, choices, carrier, height)


@points(2)
def test_passband_qpsk_detect_full_size(student, rng):
    """passband_qpsk_detect decides 500 symbols, and symbols of 64 samples."""
    for symbols, carrier in ((20, (7, 64, 2**-12)), (500, (2, 8, 0.125))):
        expect_the_nearest(student, rng, rng.integers(0, 4, symbols), Carrier(*carrier))


@points(1)
@given(st.sampled_from(INEXACT))
def test_passband_qpsk_detect_inexact_ratio(student, rng, carrier):
    """passband_qpsk_detect keeps in step when rounding leaves Ts/ts just off a whole number."""
    expect_the_nearest(student, rng, rng.integers(0, 4, 6), Carrier(*carrier))


@points(6)
@given(decimals(-5, 12, 0.1))
def test_qpsk_error_rates_any(student, ebn0_db):
    """qpsk_error_rates is exact from −5 to 12 dB."""
    expect_the_rates(student, ebn0_db, antipodal_ber(ebn0_db), passband.qpsk_ser(ebn0_db))


@points(1)
def test_link_binary(link):
    """link with two waveforms and p0 = 0.25 comes within 0.5 dB of the reference."""
    link.expect_loss_below(0.5, "binary")


@points(1)
def test_link_qpsk(link):
    """link with QPSK comes within 0.5 dB of the reference."""
    link.expect_loss_below(0.5, "QPSK")
