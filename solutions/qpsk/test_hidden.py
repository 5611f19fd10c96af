import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from test_public import SCALES, frames, message, messages, noise, phase_errors, rms

from modemlab import expect, fail, points
from modemlab.strategies import generators
from modemlab_reference.synchronisation import timing_metric


@points(2)
def test_qpsk_long(student, rng):
    """qpsk maps blocks of any length."""
    for n in (1, 2, 3, 17, 560, 1000):
        sent = message(rng.integers(0, 4, n))
        expect(student.qpsk(sent.bits)).to_be_close(sent.symbols)


@points(2)
@given(messages(), generators())
def test_detect_near_the_axes(student, sent, rng):
    """detect is right close to an axis, and far out."""
    i, q = 10.0 ** rng.integers(-3, 4, (2, len(sent.symbols))) * 10.0 ** rng.choice([-5, 0, 5])
    r = i * sent.symbols.real + 1j * q * sent.symbols.imag
    expect(student.detect(r)).to_equal(sent.bits)


@points(1)
def test_detect_long(student, rng):
    """detect decides long blocks, and gives a bit for a part that is exactly zero."""
    sent = message(rng.integers(0, 4, 1000))
    expect(student.detect(8 * sent.symbols)).to_equal(sent.bits)
    for r, (place, bit) in {1: (0, 0), -1: (0, 1), 1j: (1, 0), -1j: (1, 1)}.items():
        decided = expect(student.detect(np.array([r], dtype=complex))).as_bits(2)
        expect(decided[place], "the bit of the part that is not zero").to_equal(bit)


def expect_a_maximum(student, rng, training, Q, t_start, t_end):
    """On pure noise. The maximum is kept off t_end, which has a check of its own."""
    best = [t_end]
    while t_end in best:
        mf = np.round(noise(rng, t_end + Q * len(training.symbols), 2), 2)
        mf *= rng.choice([1, 1, 1e-6, 1e6])
        metric = timing_metric(mf, training.symbols, Q, t_start, t_end)
        best = t_start + np.flatnonzero(metric >= (1 - 1e-6) * metric.max())
        if t_start == t_end:
            break
    expect(student.sync(mf, training.bits, Q, t_start, t_end)).to_be_one_of(best)


@points(3)
@given(frames(peak_at="t_start", any_phase=True))
def test_sync_window_includes_its_start(student, frame):
    """sync finds a peak at the first index of the window."""
    expect(student.sync(*frame.arguments)).to_equal(frame.t_samp)


@points(2)
@given(frames(decoy="after"))
def test_sync_passes_over_later_peaks(student, frame):
    """sync passes over a stronger peak after the window."""
    expect(student.sync(*frame.arguments)).to_equal(frame.t_samp)


@points(2)
@given(st.integers(0, 20), st.integers(1, 8), st.integers(2, 4))
def test_sync_stops_at_the_edges(student, t_start, width, n):
    """sync looks no further than t_start and t_end, even where the correlation keeps rising."""
    training, t_end = message([0] * n), t_start + width
    rising = np.arange(1.0, t_end + n + 2) + 0j
    for mf in (rising, rising[::-1]):
        expect(student.sync(mf, training.bits, 1, t_start, t_end)).to_be_between(t_start, t_end)


@points(5)
@given(messages(least=2), st.integers(1, 16), st.integers(0, 9), st.integers(1, 20), generators())
def test_sync_maximises(student, training, Q, t_start, width, rng):
    """sync maximises the correlation over every training symbol, whatever the signal."""
    expect_a_maximum(student, rng, training, Q, t_start, t_start + width)


@points(2)
def test_sync_full_size(student, rng):
    """sync uses all of 50 training symbols, in windows of 1 to 51 indices."""
    for width in (50, 50, 50, 50, 50, 20, 0):
        training = message(rng.integers(0, 4, 50))
        expect_a_maximum(student, rng, training, 8, 40, 40 + width)


@points(4)
@given(st.integers(2, 50), st.integers(0, 500), SCALES, generators())
def test_phase_estimation_whole_circle(student, n_training, n_data, scale, rng):
    """phase_estimation is within 0.02 rad all round the circle, for any length of training."""
    sent, phase = message(rng.integers(0, 4, n_training + n_data)), rng.uniform(-3.14, 3.14)
    r = scale * np.exp(1j * phase) * sent.symbols
    expect(student.phase_estimation(r, sent.bits[: 2 * n_training])).to_be_angle(phase, atol=0.02)


@points(3)
def test_phase_estimation_accuracy(student, rng):
    """phase_estimation is within 0.15 rad rms with 50 training symbols at 0 dB."""
    # Only a doubtful estimator gets the long run. One with an rms error of exactly 0.15 exceeds
    # the last limit with a probability of 1e-7 (chi-squared with 1,000 degrees of freedom).
    for blocks, limit in ((50, 0.115), (1000, 0.168)):
        error = rms(phase_errors(student, rng, rng.uniform(-np.pi / 3, np.pi / 3, blocks)))
        if error <= limit:
            return
        if error > 0.3:
            break
    fail(f"the rms error over {blocks} such blocks is {error:.3f} rad, expected at most 0.15.")


@points(1)
def test_link_works(link):
    """link comes within 3 dB of the reference."""
    link.expect_loss_below(3)


@points(2)
def test_link_reaches_the_reference(link):
    """link comes within 0.5 dB of the reference."""
    link.expect_loss_below(0.5)
