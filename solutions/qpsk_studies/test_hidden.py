import numpy as np
from hypothesis import example, given
from hypothesis import strategies as st
from test_public import (
    FULL_DRIFTS,
    GAINS,
    expect_a_low_peak,
    expect_detection,
    expect_differential,
    expect_tones,
    gaussian,
    spectrum,
    tone,
    tracking_error,
)

from modemlab import expect, fail, points
from modemlab.strategies import decimals, generators
from modemlab_reference.observation import add_echo, eye_traces
from modemlab_reference.tracking import phase_error_ber

EBN0_DB = st.integers(-5, 12) | decimals(-5, 12, 0.1)


def expect_the_ber(student, *arguments):
    right = phase_error_ber(*arguments)
    expect(student.ber_theory(*arguments)).to_be_close(right, atol=0, rtol=1e-3)


@points(3)
@given(EBN0_DB)
def test_ber_theory_no_error(student, ebn0_db):
    """ber_theory is exact from −5 to 12 dB when the phase error is left out."""
    expect_the_ber(student, ebn0_db)


@points(7)
@given(EBN0_DB, decimals(-0.78, 0.78))
def test_ber_theory_small_error(student, ebn0_db, phase_error):
    """ber_theory is exact for a phase error of up to π/4 either way."""
    expect_the_ber(student, ebn0_db, phase_error)


@points(3)
@given(EBN0_DB, decimals(0.79, 3.14), st.sampled_from([1, -1]))
def test_ber_theory_large_error(student, ebn0_db, phase_error, sign):
    """ber_theory is exact when the error turns a symbol out of its quadrant."""
    expect_the_ber(student, ebn0_db, sign * phase_error)


@points(3)
def test_psd_several_tones(student, rng):
    """psd gives each of several tones its power, for any Q, length and scale."""
    for Q, n, scale in ((1, 8193, 1), (3, 10_000, 0.001), (16, 16_385, 1000)):
        places = np.array([-0.39, -0.13, 0.24]) + rng.integers(-2, 3, 3) / 100
        heights = scale * rng.permutation([2, 3, 4])
        x = sum(height * tone(n, place) for height, place in zip(heights, places, strict=True))
        expect_tones(student, rng, x, Q, dict(zip(places, heights**2, strict=True)))


@points(3)
def test_psd_noise(student, rng):
    """psd shares the power of coloured noise rightly among the quarters of the band."""
    # The least steady sound estimator, one periodogram under a Blackman window, has a standard
    # deviation of 2.4 % in a quarter and 1.3 % in all.
    for Q in (8, 5):
        powers = rng.permutation([1.0, 1.5, 2.0, 3.0])
        lines = gaussian(rng, 16_384, 1) * np.repeat(np.sqrt(4 * powers), 4096)
        x = np.fft.ifft(np.fft.ifftshift(lines), norm="ortho")
        found, power = spectrum(student, x, Q), np.mean(np.abs(x) ** 2)
        expect(np.sum(found.powers), "the integral of S").to_be_between(0.9 * power, 1.1 * power)
        quarters = [found.between(Q * (n - 2) / 4, Q * (n - 1) / 4) for n in range(4)]
        expect(quarters, "the power in each quarter").to_be_close(powers, atol=0, rtol=0.25)


@points(2)
def test_psd_whole_signal(student, rng):
    """psd uses the whole signal, not only its start."""
    for n in (8192, 4096):
        x = np.r_[tone(n, -0.2), tone(n, 0.3)]
        expect_tones(student, rng, x, 4, {-0.2: 0.5, 0.3: 0.5}, share=0.4)


def expect_traces(student, mf, *place):
    right, traces = eye_traces(mf, *place), student.eye_traces(mf, *place)
    is_complex = np.any(expect(traces).as_array(right.shape).imag)
    expect(traces).to_be_close(right if is_complex else right.real)


@points(4)
@given(st.integers(1, 16), st.integers(1, 30), st.integers(1, 6), generators())
def test_eye_traces_any_signal(student, Q, margin, n_traces, rng):
    """eye_traces cuts any real signal, for any Q."""
    mf = np.round(rng.normal(size=Q * (n_traces + 3) + margin), 2)
    expect_traces(student, mf, Q, Q + margin, n_traces)


@points(2)
@given(st.integers(1, 8), st.integers(1, 6), generators())
def test_eye_traces_to_the_ends(student, Q, n_traces, rng):
    """eye_traces reaches the first and the last sample of mf."""
    expect_traces(student, np.round(rng.normal(size=Q * (n_traces + 1) + 1), 2), Q, Q, n_traces)


@points(1)
def test_eye_traces_full_size(student, rng):
    """eye_traces cuts 200 traces from a complex signal."""
    expect_traces(student, np.round(gaussian(rng, 1800, 2), 2), 8, 47, 200)


@points(5)
@given(st.integers(1, 6), st.integers(1, 12), GAINS, st.sampled_from([0, 0.5j]), generators())
@example(11, 4989, 0.5, 0.5j, np.random.default_rng(0))
def test_two_path_any_signal(student, delay, rest, gain, turn, rng):
    """two_path is right for any complex signal, where the echo overlaps it."""
    x = np.round(gaussian(rng, delay + rest, 2), 1)
    expect(student.two_path(x, delay, gain + turn)).to_be_close(add_echo(x, delay, gain + turn))


@points(1)
@given(st.integers(1, 6), st.integers(0, 8), GAINS, generators())
def test_two_path_late_echo(student, n, beyond, gain, rng):
    """two_path leaves x as it is if the echo comes after its end."""
    x = np.round(gaussian(rng, n, 2), 1)
    expect(student.two_path(x, n + beyond, gain)).to_be_close(x)


@points(1)
def test_dqpsk_long(student, rng):
    """dqpsk keeps to its steps over blocks of any length."""
    for n in (1, 17, 100, 1000):
        expect_differential(student, rng.integers(0, 4, n))


@points(3)
def test_dqpsk_detect_nearest(student, rng):
    """dqpsk_detect chooses the nearest step, even close to a boundary."""
    for n in (1, 3, 10, 60, 60):
        expect_detection(student, rng, n, 0.77, rotation=rng.uniform(-np.pi, np.pi))


@points(2)
def test_dqpsk_detect_any_scale(student, rng):
    """dqpsk_detect decides long blocks of uneven symbols, at any scale."""
    for n, scale in ((40, 0.001), (40, 1000), (1000, 1)):
        heights = scale * rng.uniform(0.5, 1.5, n + 1)
        expect_detection(student, rng, n, 0.5, rng.uniform(-np.pi, np.pi), heights)


def expect_tracking(student, rng, drifts, lengths):
    # Only a doubtful tracker gets the long run. With four independent errors a block, one with an
    # rms error of exactly 0.12 exceeds 0.2 in the first run, or the limit of the second, with a
    # probability below 1e-6 (chi-squared with 48 and 800 degrees of freedom).
    for blocks, limit in ((12, 0.09), (200, 0.135)):
        starts = np.linspace(-np.pi / 3, np.pi / 3, blocks)
        error = tracking_error(student, rng, starts, drifts, 8, lengths)
        if error <= limit:
            return
        if error > 0.185:
            break
    fail(f"the rms error over {blocks} such blocks is {error:.3f} rad, expected at most 0.12.")


@points(6)
def test_track_phase_accuracy(student, rng):
    """track_phase is within 0.12 rad rms at 8 dB, with the full drift over 400 to 1000 symbols."""
    expect_tracking(student, rng, FULL_DRIFTS, (400, 550, 1000))


@points(2)
def test_track_phase_any_drift(student, rng):
    """track_phase is as accurate when the drift is smaller."""
    expect_tracking(student, rng, (0.0, 0.5, -0.3, -0.6, 0.2), (550,))


@points(2)
def test_track_phase_any_start(student, rng):
    """track_phase starts from the training symbols, whatever the phase, and follows it past ±π."""
    for start, drift in ((1.5, -0.7), (-2.0, 0.7), (2.8, 0.78), (-2.8, -0.78)):
        error = tracking_error(student, rng, [start], [drift], np.inf)
        expect(error, "the rms error without noise").to_be_at_most(0.12)


@points(1)
def test_track_phase_any_training(student, rng):
    """track_phase copes with 20 to 80 training symbols."""
    for training, drift in zip((20, 80), FULL_DRIFTS, strict=True):
        error = tracking_error(student, rng, [drift], [drift], np.inf, (600,), training)
        expect(error, "the rms error without noise").to_be_at_most(0.12)


@points(4)
def test_design_training_up_to_72(student, rng):
    """design_training is within the limit for other lengths up to 72 bits."""
    for n_bits in sorted(rng.choice(range(18, 73, 4), 7, replace=False)):
        expect_a_low_peak(student, int(n_bits))


@points(4)
def test_design_training_up_to_128(student, rng):
    """design_training is within the limit for lengths up to 128 bits."""
    for n_bits in [*sorted(rng.choice(range(74, 128, 2), 6, replace=False)), 128]:
        expect_a_low_peak(student, int(n_bits))
