"""The public checks. Run them with `pytest`, or one task's with `pytest -k pam12`."""

from typing import NamedTuple

import numpy as np
import pytest
from comsig import sigSequ, sigWave
from hypothesis import given, settings
from hypothesis import strategies as st

from modemlab import expect, fail, points
from modemlab.strategies import arrays, decimals
from modemlab.values import alike, numbers

PULSES = ["rect", "man", "tri", "sinc", "rcf", "rrcf"]
every_pulse = pytest.mark.parametrize("ptype", PULSES)
both_cosines = pytest.mark.parametrize("ptype", ["rcf", "rrcf"])
few = settings(max_examples=6)

ATOL = 1e-5
ROUNDED = 1e-4  # For values that are written with four decimals.

# With powers of 2 for these, no rounding error can move a sample across the edge of a pulse.
BAUD_RATES = st.sampled_from([1, 128, 1024])
EVEN_SPS = st.sampled_from([4, 8, 2, 16])
SYMBOLS = arrays(st.sampled_from([1, -1, 3, -3]), least=2, most=8)


def fields(value, kind, *names):
    """The attributes of a sigWave or sigSequ. Any of them may hold anything, or be missing."""
    found = vars(expect(value).as_instance(kind))
    return [found.get(f"_{name}") for name in names]


def samples(value, kind=sigWave):
    return fields(value, kind, "sig")[0]


def expect_work(value, name, given):
    """A right axis earns nothing around silence, or around the samples that came in."""
    sig = numbers(samples(value))
    if sig is None:
        expect(samples(value), name).as_array()
    if not sig.any():
        fail(f"{name} holds only zeros.")
    if alike(sig, given.signal(), 1e-12):
        fail(f"{name} holds the input's samples unchanged.")


def expect_time_axis(value, name, Fs, t0):
    rate, start = fields(value, sigWave, "Fs", "t0")
    expect(rate, f"the Fs of {name}").to_be_close(Fs)
    expect(start, f"the t0 of {name}").to_be_close(t0, atol=1e-3 / Fs, rtol=1e-9)


def expect_any(value, choices, atol=ATOL):
    """The value is one of these arrays. If it is none, the message shows the nearest."""
    got = np.ravel(numbers(value))

    def distance(choice):
        is_comparable = got.dtype.kind in "fc" and len(got) == len(choice)
        return np.nansum(np.minimum(np.abs(got - choice), 1)) if is_comparable else np.inf

    expect(value).to_be_close(min(choices, key=distance), atol)


def cases(rows):
    """Hypothesis tries every one of up to 30 rows."""
    return given(row=st.sampled_from(rows))


# trapfilt_taps

TAPS = [
    (4, 0.2, 0.5, [0.0708, 0.2832, 0.4, 0.2832, 0.0708]),
    (4, 0.125, 0.25, [0.1551, 0.2236, 0.25, 0.2236, 0.1551]),
    (6, 0.1, 1, [0.0509, 0.1146, 0.175, 0.2, 0.175, 0.1146, 0.0509]),
]


@points(1)
@cases(TAPS)
def test_trapfilt_taps_worked(student, row):
    """trapfilt_taps gives the worked values."""
    expect(student.trapfilt_taps(*row[:3])).to_be_close(row[3], ROUNDED)


@points(1)
@few
@given(st.integers(1, 10), decimals(0.05, 0.25), decimals(0.1, 1))
def test_trapfilt_taps_symmetric(student, half, phiL, alfa):
    """trapfilt_taps gives N + 1 symmetric taps, with 2·phiL in the middle."""
    taps = expect(student.trapfilt_taps(2 * half, phiL, alfa)).as_array(2 * half + 1)
    expect(taps[half], "the middle tap").to_be_close(2 * phiL, ATOL)
    expect(taps[::-1], "the reverse of the taps").to_be_close(taps, 2 * ATOL)


@points(1)
@few
@given(st.integers(1, 10))
def test_trapfilt_taps_no_roll_off(student, half):
    """trapfilt_taps works for alfa = 0, where phiL = 0.25 makes every other tap zero."""
    taps = expect(student.trapfilt_taps(4 * half, 0.25, 0)).as_array(4 * half + 1)
    expect(taps[::2], "every other tap").to_be_close(0.5 * np.eye(2 * half + 1)[half], ATOL)


@points(0.5)
@cases([(1, 0.4, 0.5, [0.5664]), (3, 0.25, 1, [0.045, 0.4053])])
def test_trapfilt_taps_odd_order(student, row):
    """trapfilt_taps gives the worked values for an odd order, where m runs over halves."""
    left = row[3]
    expect(student.trapfilt_taps(*row[:3])).to_be_close(left + left[::-1], ROUNDED)


# Round values put taps on the zeros of either sinc, and wherever a special case may be aimed.
ROUND_DESIGNS = [(phiL, alfa) for phiL in (0.05, 0.0625) for alfa in (0.2, 0.25, 0.5, 1)]


def expect_smooth(values, band, peak):
    """No sample is out of line with its neighbours.

    The values sample a spectrum that is nowhere negative and ends at `band` cycles a sample. A
    difference scales each frequency by 2·sin(πf), which bounds the eighth difference.
    """
    bends = np.abs(np.diff(values, 8))
    limit = peak * (2 * np.sin(np.pi * band)) ** 8 + 2**8 * ATOL
    if bends.max() > limit:
        fail(f"The values are not smooth: there is a kink near index {np.argmax(bends) + 4}.")


@points(0.5)
@cases(ROUND_DESIGNS)
def test_trapfilt_taps_smooth(student, row):
    """trapfilt_taps has no tap out of line in a long filter, for round values of phiL and alfa."""
    phiL, alfa = row
    taps = expect(student.trapfilt_taps(400, phiL, alfa)).as_array(401, real=True)
    expect(taps[200], "the middle tap").to_be_close(2 * phiL, ATOL)
    expect_smooth(taps, (1 + alfa) * phiL, 2 * phiL)


# trapfilt


def filtered(student, sig_xt, *design):
    sig_yt, n = expect(student.trapfilt(sig_xt, *design)).as_parts("sig_yt", "n")
    expect_work(sig_yt, "sig_yt", sig_xt)
    return sig_yt, n


@points(1)
@cases([(8000, 1000, 1, 0.25, 1), (50, 5, 1, 1, 2)])
def test_trapfilt_impulse(student, row):
    """trapfilt answers an impulse with its taps, centred on the impulse."""
    Fs, fL, k, alfa, worked = row
    taps = TAPS[worked][3]
    sig_yt, _ = filtered(student, sigWave(np.eye(15)[6], Fs), fL, k, alfa)
    middle = expect(samples(sig_yt)).as_array(15)[6 - len(taps) // 2 :][: len(taps)]
    expect(middle, "the output around the impulse").to_be_close(taps, ROUNDED)


@points(0.5)
@cases([(3, 0), (3, 2), (9, 0), (9, 8)])
def test_trapfilt_ends(student, row):
    """trapfilt is right at both ends of a signal, even one shorter than the filter."""
    length, place = row
    sig_yt, _ = filtered(student, sigWave(np.eye(length)[place], 600), 100, 1, 0.5)
    taps = np.pad([0, 0.114, 0.2632, 0.3333, 0.2632, 0.114, 0], 8)
    expected = taps[11 - place :][:length]
    expect(samples(sig_yt)).to_be_close(expected, ROUNDED)


@points(0.5)
@cases([(0, 1), (0.0, -2)])
def test_trapfilt_no_roll_off(student, row):
    """trapfilt gives the worked values for alfa = 0."""
    alfa, height = row
    sig_yt, _ = filtered(student, sigWave(height * np.eye(7)[3], 8), 2, 1, alfa)
    expected = height * np.array([0, 0, 0.3183, 0.5, 0.3183, 0, 0])
    expect(samples(sig_yt)).to_be_close(expected, ROUNDED)


@points(1)
@few
@given(st.sampled_from([(500, 1), (900, 0.75), (1000, 0.5), (1500, 0)]), decimals(0, 3))
def test_trapfilt_tones(student, tone, phase):
    """trapfilt scales a tone by the trapezoid's gain, without delay."""
    f, gain = tone
    x = np.cos(2 * np.pi * f * np.arange(400) / 16000 + phase)
    sig_yt, _ = filtered(student, sigWave(x, 16000), 1000, 20, 0.2)
    settled = expect(samples(sig_yt)).as_array(400)[160:240]
    what = f"for this tone of {f} Hz, the output from index 160 on"
    expect(settled, what).to_be_close(gain * x[160:240], 0.02)


@points(1)
@cases([(8000, 1000, 2, 16), (8000, 1100, 1, 8), (8000, 1200, 1, 6), (1000, 130, 2, 16)])
def test_trapfilt_order(student, row):
    """trapfilt returns the order 2m, with m rounded to the nearest whole number."""
    Fs, fL, k, order = row
    _, n = filtered(student, sigWave(np.eye(20)[0], Fs), fL, k, 0.5)
    expect(n, "the order n").to_equal(order)


@points(2)
@few
@given(st.sampled_from([1000, 16000]), decimals(-2, 2).filter(bool))
def test_trapfilt_time_axis(student, Fs, t0):
    """trapfilt keeps the input's Fs and t0."""
    sig_yt, _ = filtered(student, sigWave(np.eye(12)[5], Fs, t0), Fs / 8, 1, 0.5)
    expect_time_axis(sig_yt, "sig_yt", Fs, t0)


# pampt and pamhRt

# For each pulse: sps, pparms and the samples.
WORKED = {
    "rect": [(2, [], [1, 1]), (4, [], [1, 1, 1, 1])],
    "man": [(2, [], [-1, 1]), (4, [], [-1, -1, 1, 1])],
    "tri": [(2, [], [0, 0.5, 1, 0.5]), (4, [], [0, 0.25, 0.5, 0.75, 1, 0.75, 0.5, 0.25])],
    "sinc": [
        (3, [1, 0], [0, 0.4135, 0.827, 1, 0.827, 0.4135]),
        (2, [2, 0], [0, -0.2122, 0, 0.6366, 1, 0.6366, 0, -0.2122]),
    ],
    "rcf": [
        (3, [1, 0.71], [0, 0.3333, 0.7845, 1, 0.7845, 0.3333]),
        (2, [2, 0.37], [0, -0.1572, 0, 0.6165, 1, 0.6165, 0, -0.1572]),
    ],
    "rrcf": [
        (3, [1, 0.71], [-0.114, 0.211, 0.8511, 1.194, 0.8511, 0.211]),
        (2, [2, 0.37], [0.0565, -0.1274, -0.0882, 0.6044, 1.1011, 0.6044, -0.0882, -0.1274]),
    ],
}
WINDOWED = [  # With np.kaiser, or with a window that is centred on t = 0.
    (
        (3, "sinc", [1, 2]),
        [0, 0.3174, 0.8041, 0.9723, 0.6349, 0.1814],
        [0, 0.2971, 0.7644, 1, 0.7644, 0.2971],
    ),
    (
        (2, "sinc", [2, 4]),
        [0, -0.078, 0, 0.6145, 0.9652, 0.4576, 0, -0.0188],
        [0, -0.0691, 0, 0.5707, 1, 0.5707, 0, -0.0691],
    ),
]
LIMITS = {  # sps, alpha, and the n at which the formula is 0/0, with the value there.
    "rcf": [(4, 0.4, 5, -0.1414), (2, 1, 1, 0.5), (21, 0.35, 30, -0.1706), (13, 0.65, 10, 0.2155)],
    "rrcf": [(8, 0.4, 5, 0.3883), (4, 1, 1, 1), (21, 0.35, 15, 0.2606), (13, 0.65, 5, 0.7626)],
}


def named(ptype, pparms):
    """The last arguments of a call. Where a pulse has no parameters, pparms is left out."""
    return (ptype, pparms) if pparms else (ptype,)


@points(1)
@every_pulse
@cases([0, 1])
def test_pampt_worked(student, ptype, row):
    """pampt gives the worked values for {ptype}."""
    sps, pparms, pulse = WORKED[ptype][row]
    expect(student.pampt(sps, *named(ptype, pparms))).to_be_close(pulse, ROUNDED)


@points(1)
@cases(WINDOWED)
def test_pampt_window(student, row):
    """pampt tapers the sinc with a Kaiser window."""
    expect_any(student.pampt(*row[0]), row[1:], ROUNDED)


@points(0.5)
@both_cosines
@cases(range(4))
def test_pampt_limits(student, ptype, row):
    """pampt gives the limit of {ptype} where its formula is 0/0."""
    sps, alpha, n, limit = LIMITS[ptype][row]
    pulse = expect(student.pampt(sps, ptype, [2, alpha])).as_array(4 * sps)
    expect(pulse[2 * sps + n], f"the value at t = {n}·TB/{sps}").to_be_close(limit, ROUNDED)


@points(0.5)
@both_cosines
@cases([0, 1])
def test_pampt_no_roll_off(student, ptype, row):
    """pampt makes {ptype} a plain sinc for alpha = 0."""
    sps, pparms, pulse = WORKED["sinc"][row]
    expect(student.pampt(sps, ptype, pparms)).to_be_close(pulse, ROUNDED)


ROUND_ALPHAS = [0.1, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.75, 0.8, 1]


@points(0.5)
@both_cosines
@cases(ROUND_ALPHAS)
def test_pampt_smooth(student, ptype, row):
    """pampt has no sample of {ptype} out of line, for round values of alpha."""
    peak = 1 if ptype == "rcf" else 1 - row + 4 * row / np.pi
    for sps in (20, 32):
        pulse = expect(student.pampt(sps, ptype, [10, row])).as_array(20 * sps, real=True)
        expect(pulse[10 * sps], "the value at t = 0").to_be_close(peak, ATOL)
        expect_smooth(pulse, (1 + row) / 2 / sps, peak)


@points(0.5)
@every_pulse
def test_pampt_every_sps(student, ptype):
    """pampt gives {ptype} its length, with t = 0 in the middle, at every sps."""
    pparms = {"sinc": [3, 0], "rcf": [3, 0.37], "rrcf": [3, 0.37]}.get(ptype, [])
    symbols = {"rect": 1, "man": 1, "tri": 2}.get(ptype, 6)
    peak = 1.1011 if ptype == "rrcf" else 1
    # A pulse without parameters has only 31 inputs, so one of them is left to the hidden checks.
    for sps in range(2, 33 if pparms else 32):
        pulse = expect(student.pampt(sps, *named(ptype, pparms))).as_array(symbols * sps)
        middle = len(pulse) // 2
        expect(pulse[middle], "the value at t = 0").to_be_close(peak, ROUNDED)
        if ptype == "man":
            expect(pulse[middle - 1], "the value before t = 0").to_be_close(-1, ATOL)


@points(1)
@every_pulse
@cases([0, 1])
def test_pamhRt_worked(student, ptype, row):
    """pamhRt has the length of {ptype}, and turns it into a peak of 1."""
    sps, pparms, pulse = WORKED[ptype][row]
    h = expect(student.pamhRt(sps, *named(ptype, pparms))).as_array(len(pulse))
    peak = np.convolve(pulse, h)[len(pulse) - 1]
    expect(peak, "the middle of its convolution with the pulse").to_be_close(1, 5 * ROUNDED)


@points(0.5)
@cases(
    [
        ((3, "man"), [0.3333, 0.3333, -0.3333]),
        ((2, "tri"), [0.3333, 0.6667, 0.3333, 0]),
        ((2, "rcf", [1, 1]), [0.3333, 0.6667, 0.3333, 0]),
        ((2, "rrcf", [1, 0]), [0.3516, 0.5523, 0.3516, 0]),
    ]
)
def test_pamhRt_values(student, row):
    """pamhRt gives the worked values at an odd sps, at a 0/0, and for alpha = 0."""
    expect(student.pamhRt(*row[0])).to_be_close(row[1], ROUNDED)


# pam12


@points(1)
@every_pulse
@cases([0, 1])
def test_pam12_one_symbol(student, ptype, row):
    """pam12 sends one symbol among zeros as the pulse {ptype}, centred on its time."""
    sps, pparms, pulse = [worked for worked in WORKED[ptype] if worked[0] % 2 == 0][-row]
    sig_st = student.pam12(
        sigSequ([0, 0, 1 - 3 * row, 0, 0], 128), 128 * sps, *named(ptype, pparms)
    )
    centred = np.pad(pulse, (5 * sps - len(pulse)) // 2)
    expect(samples(sig_st)).to_be_close((1 - 3 * row) * centred, 2 * ROUNDED)


@points(1)
@few
@given(SYMBOLS, BAUD_RATES, EVEN_SPS)
def test_pam12_triangles(student, an, FB, sps):
    """pam12 adds overlapping pulses: tri joins the symbols with straight lines."""
    sig_st = student.pam12(sigSequ(an, FB), sps * FB, "tri")
    t = np.arange(len(an) * sps) / sps - 0.5
    expect(samples(sig_st)).to_be_close(np.interp(t, range(-1, len(an) + 1), np.pad(an, 1)), ATOL)


@points(3)
@few
@given(SYMBOLS, BAUD_RATES, EVEN_SPS, st.integers(-9, 9).filter(bool))
def test_pam12_time_axis(student, an, FB, sps, n0):
    """pam12 starts half a symbol before symbol n0."""
    sig_st = student.pam12(sigSequ(an, FB, n0), sps * FB, "rect")
    expect_time_axis(sig_st, "the result", sps * FB, (n0 - 0.5) / FB)
    expect(samples(sig_st)).as_array(sps * len(an))
    expect_work(sig_st, "the result", sigSequ(an))


@points(0.5)
@cases([("rcf", [1, 1], 0.5), ("rrcf", [1, 0], 0.6366), ("rrcf", [3, 0.5], 0.5786)])
def test_pam12_cut_off(student, row):
    """pam12 cuts a lone symbol's long pulse to its interval, also at a 0/0 and for alpha = 0."""
    ptype, pparms, edge = row
    s = expect(samples(student.pam12(sigSequ([2], 128), 256, ptype, pparms))).as_array(2)
    expect(s[0], "the value at t = −TB/2").to_be_close(2 * edge, 2 * ROUNDED)


@points(1)
@cases([(384, 128, 0), (896, 128, -3), (8000, 1010, 0), (8000, 815, 4)])
def test_pam12_other_rates(student, row):
    """pam12 keeps each symbol at its time where Fs/FB is odd, or not whole."""
    Fs, FB, n0 = row
    an = np.resize([1, -1, -1, 1, 0], 24)
    s, t0 = fields(student.pam12(sigSequ(an, FB, n0), Fs, "tri"), sigWave, "sig", "t0")
    start = (n0 - 0.5) / FB
    expect(t0, "its t0").to_be_between(start - 1e-9 / Fs, start + 0.9999 / Fs)
    t = np.arange(expect(t0).as_number() * FB - n0, len(an) - 0.5 - 1e-6, FB / Fs)
    # Pulses that are moved by up to half a sample each may differ from s(t) by this much.
    slack = FB / Fs if Fs % FB else 0
    expect(s).to_be_close(np.interp(t, range(-1, len(an) + 1), np.pad(an, 1)), ATOL + slack)


# pamrcvr10


def received(student, sig_rt, *more):
    parts = expect(student.pamrcvr10(sig_rt, *more)).as_parts("sig_bn", "sig_bt", "ixn")
    expect_work(parts[1], "sig_bt", sig_rt)
    return parts


@points(1)
@every_pulse
@cases([-1, 3])
def test_pamrcvr10_one_symbol(student, ptype, row):
    """pamrcvr10 turns one symbol of {ptype} into a peak of the symbol's size, at its time."""
    sps, pparms, pulse = WORKED[ptype][1]
    r = row * np.pad(pulse, 3 * sps - len(pulse) // 2)
    _, sig_bt, _ = received(student, sigWave(r, 128 * sps), [128, 0], *named(ptype, pparms))
    b = expect(samples(sig_bt)).as_array(len(r), real=True)
    near = b[3 * sps - 1 : 3 * sps + 1]  # A filter that samples one sample late peaks earlier.
    what = "the peak of sig_bt at the symbol's time"
    expect(near[np.argmin(np.abs(near - row))], what).to_be_close(row, 10 * ROUNDED)


@points(1)
@few
@given(SYMBOLS, BAUD_RATES, st.sampled_from([5, 7, 9]))
def test_pamrcvr10_plain_baud_rate(student, an, FB, sps):
    """pamrcvr10 also takes a plain FB, and recovers rect symbols at an odd Fs/FB."""
    sig_rt = sigWave(np.repeat(1.0 * an, sps), sps * FB, -(sps // 2) / (sps * FB))
    sig_bn, _, _ = received(student, sig_rt, FB, "rect")
    expect(samples(sig_bn, sigSequ), "sig_bn").to_be_close(an, ATOL)
    expect(*fields(sig_bn, sigSequ, "n0"), "the n0 of sig_bn").to_equal(0)


class Frame(NamedTuple):
    arguments: tuple
    n0: int
    ixn: np.ndarray


def frame(FB, sps, n0, dly, ixn, length):
    """A signal in which symbol n0 is to be sampled at ixn[0]."""
    t0 = (round((n0 + dly) * sps) - int(ixn[0])) / (sps * FB)
    r = np.round(np.cos(np.arange(length) ** 2), 2)
    return Frame((sigWave(r, sps * FB, t0), [FB, dly], "rect"), n0, ixn)


@st.composite
def frames(draw, delayed=False, any_start=False):
    """Unless `any_start`, the signal starts at −TB/2. No sampling time is near an end."""
    FB, sps, count = draw(BAUD_RATES), draw(st.sampled_from([8, 16])), draw(st.integers(2, 5))
    dly = draw(st.sampled_from([0.25, -0.25, 0.1, -0.1, 0.23, -0.23, 0.14])) if delayed else 0
    n0 = draw(st.integers(-9, 9).filter(bool)) if any_start else 0
    first = draw(st.integers(2, sps - 2)) if any_start else round((0.5 + dly) * sps)
    ixn = first + sps * np.arange(count)
    return frame(FB, sps, n0, dly, ixn, ixn[-1] + draw(st.integers(3, sps - 1)))


def expect_sampled(sig_bn, sig_bt, ixn, length):
    b = expect(samples(sig_bt), "sig_bt").as_array(length)
    expect(samples(sig_bn, sigSequ), "sig_bn, which samples sig_bt at ixn,").to_be_close(
        b[ixn], 2 * ATOL
    )


def expect_instants(student, frame):
    sig_bn, sig_bt, ixn = received(student, *frame.arguments)
    expect(ixn, "ixn").to_equal(frame.ixn)
    expect_sampled(sig_bn, sig_bt, frame.ixn, len(frame.arguments[0]))


@points(2)
@few
@given(frames())
def test_pamrcvr10_instants(student, frame):
    """pamrcvr10 samples the filter's output at each t = nTB."""
    expect_instants(student, frame)


@points(2)
@settings(max_examples=15)
@given(frames(delayed=True))
def test_pamrcvr10_delay(student, frame):
    """pamrcvr10 takes the sample nearest to each t = (n + dly)·TB."""
    expect_instants(student, frame)


@points(2)
@few
@given(frames(any_start=True))
def test_pamrcvr10_axes(student, frame):
    """pamrcvr10 gives sig_bt the input's time axis, and sig_bn its FB and first n."""
    sig_rt, (FB, _), _ = frame.arguments
    sig_bn, sig_bt, _ = received(student, *frame.arguments)
    expect_time_axis(sig_bt, "sig_bt", sig_rt.get_Fs(), sig_rt.get_t0())
    rate, n0 = fields(sig_bn, sigSequ, "FB", "n0")
    expect(rate, "the FB of sig_bn").to_be_close(FB)
    expect(n0, "the n0 of sig_bn").to_equal(frame.n0)


@points(0.5)
@cases([("rcf", [1, 1], 0.6667), ("rrcf", [1, 0], 0.5523), ("rrcf", [3, 0.5], 0.5685)])
def test_pamrcvr10_short_impulse(student, row):
    """pamrcvr10 takes a signal shorter than the pulse, also at a 0/0 and for alpha = 0."""
    ptype, pparms, peak = row
    _, sig_bt, _ = received(student, sigWave([0, 1, 0], 256), [128, 0], ptype, pparms)
    b = expect(samples(sig_bt)).as_array(3, real=True)
    expect(b.max(), "the peak of sig_bt").to_be_close(peak, ROUNDED)


@points(2)
@cases(
    [(a, b, *c) for a in (0, 3) for b in (0, 3) for c in ((0, 0), (-2, 0.75), (3, -0.5), (1, 1))]
)
def test_pamrcvr10_ends(student, row):
    """pamrcvr10 takes a time on the first or last sample, and none beyond them."""
    lead, tail, n0, dly = row
    ixn = lead + 4 * np.arange(3)
    case = frame(128, 4, n0, dly, ixn, ixn[-1] + tail + 1)
    sig_bn, _, found = received(student, *case.arguments)
    expect(found, "ixn").to_equal(ixn)
    expect(*fields(sig_bn, sigSequ, "n0"), "the n0 of sig_bn").to_equal(n0)


@points(1)
@cases([(8000, 815), (44100, 8501)])
def test_pamrcvr10_no_drift(student, row):
    """pamrcvr10 keeps to the sampling times where Fs/FB is not whole."""
    Fs, FB = row
    times = 2 + np.arange(40) * Fs / FB
    r = np.round(np.cos(np.arange(times[-1] + 3) ** 2), 2)
    _, _, ixn = received(student, sigWave(r, Fs, -2 / Fs), [FB, 0], "rect")
    expect(ixn, "ixn").to_be_close(times, 0.5)
