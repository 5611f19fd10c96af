"""Known mistakes. Each docstring is the hint for a student whose function behaves like it."""

import filtfun
import filtspecs
import numpy as np
import pamfun
import ptfun
from comsig import sigSequ, sigWave

from modemlab.values import alike, numbers
from modemlab_grading.authoring import mistake

LONG = ("sinc", "rcf", "rrcf")


def _but_for_gaps(a, b):
    """Where a mistake gives NaN, its value is an accident of rounding, and any other matches."""
    x, y = np.ravel(numbers(a)), np.ravel(b)
    return x.shape == y.shape and np.allclose(x[~np.isnan(y)], y[~np.isnan(y)], 0, 1e-5)


@mistake("trapfilt_taps")
def one_tap_short(N, phiL, alfa):
    """You return N taps, but a filter of order N has N + 1: m runs up to and including N/2."""
    return filtspecs.trapfilt_taps(N, phiL, alfa)[:-1]


@mistake("trapfilt_taps")
def order_one_lower(N, phiL, alfa):
    """You spread N taps around the middle, but a filter of order N has N + 1."""
    return filtspecs.trapfilt_taps(N - 1, phiL, alfa)


@mistake("trapfilt_taps", same=_but_for_gaps)
def middle_tap_undefined(N, phiL, alfa):
    """Only your tap at m = 0 is wrong, where sin(x)/x is 0/0. Is the limit used there, and with the factor that the other taps have?"""
    return np.where(np.arange(N + 1) == N / 2, np.nan, filtspecs.trapfilt_taps(N, phiL, alfa))


def _alike_or_undefined(a, b):
    return alike(a, b) if np.isfinite(b).all() else not np.isfinite(a).all()


@mistake("trapfilt_taps", same=_alike_or_undefined)
def taps_without_roll_off(N, phiL, alfa):
    """Your taps are undefined for alfa = 0. Then the second sinc is 0/0 at every m, and its limit is needed."""
    return filtspecs.trapfilt_taps(N, phiL, alfa) * (1 if alfa else np.nan)


@mistake("trapfilt_taps")
def taps_flat_without_roll_off(N, phiL, alfa):
    """For alfa = 0 every tap gets the value for m = 0. Do you test one denominator for both sincs? It is then 0 everywhere, but only the second sinc is 0/0."""
    return filtspecs.trapfilt_taps(N, phiL, alfa) if alfa else np.full(N + 1, 2 * phiL)


@mistake("trapfilt_taps")
def pi_twice(N, phiL, alfa):
    """The argument of your sinc is too large by π: np.sinc(x) is already sin(πx)/(πx)."""
    return filtspecs.trapfilt_taps(N, np.pi * phiL, alfa) / np.pi


@mistake("trapfilt_taps")
def taps_renormalised(N, phiL, alfa):
    """You scale the taps so that they add up to 1, but they are to be left as the formula gives them."""
    taps = filtspecs.trapfilt_taps(N, phiL, alfa)
    return taps / taps.sum()


@mistake("trapfilt_taps")
def half_order_rounded(N, phiL, alfa):
    """For an odd N you round N/2, but then m runs over halves: −N/2, −N/2 + 1, and so on."""
    return filtspecs.trapfilt_taps(N - N % 2, phiL, alfa)


@mistake("trapfilt_taps")
def taps_off_centre(N, phiL, alfa):
    """For an odd N your taps are not symmetric. Is N/2 rounded, so that m is whole? It must then run over halves."""
    return filtspecs.trapfilt_taps(N + N % 2, phiL, alfa)[N % 2 :]


def _aligned(x, h):
    return np.convolve(x, h)[(len(h) - 1) // 2 :][: len(x)]


def _refiltered(change, sig_xt, fL, k, alfa):
    """The result with `change(x, taps)` for its samples."""
    Fs, (_, n) = sig_xt.get_Fs(), filtfun.trapfilt(sig_xt, fL, k, alfa)
    y = change(sig_xt.signal(), filtspecs.trapfilt_taps(n, fL / Fs, alfa))
    return sigWave(y, Fs, sig_xt.get_t0()), n


def _same_samples(a, b):
    return _alike_or_undefined(a[0].signal(), b[0].signal())


@mistake("trapfilt", same=_same_samples)
def filter_without_roll_off(sig_xt, fL, k, alfa):
    """Your filter is undefined for alfa = 0. Then the second sinc is 0/0 at every t, and its limit is needed."""
    sig_yt, n = filtfun.trapfilt(sig_xt, fL, k, alfa)
    return sig_yt.scale(1 if alfa else np.nan), n


@mistake("trapfilt", same=_same_samples)
def filter_flat_without_roll_off(sig_xt, fL, k, alfa):
    """For alfa = 0 every tap gets the value for t = 0. Do you test one denominator for both sincs? It is then 0 everywhere, but only the second sinc is 0/0."""
    return _refiltered(
        lambda x, h: _aligned(x, h if alfa else np.full(len(h), h.max())), sig_xt, fL, k, alfa
    )


@mistake("trapfilt", same=_same_samples)
def gain_too_large(sig_xt, fL, k, alfa):
    """Your output is too large by a factor of Fs. Is the time step missing? A sum stands for an integral only with it."""
    sig_yt, n = filtfun.trapfilt(sig_xt, fL, k, alfa)
    return sig_yt.scale(sig_xt.get_Fs()), n


@mistake("trapfilt", same=_same_samples)
def gain_too_small(sig_xt, fL, k, alfa):
    """Your output is too small by a factor of Fs. Is the time step applied twice? Taps made from phiL = fL/Fs already hold it."""
    sig_yt, n = filtfun.trapfilt(sig_xt, fL, k, alfa)
    return sig_yt.scale(1 / sig_xt.get_Fs()), n


@mistake("trapfilt")
def start_time_lost(sig_xt, fL, k, alfa):
    """Your output starts at t0 = 0, but it must keep the start time of the input."""
    return filtfun.trapfilt(sigWave(sig_xt.signal(), sig_xt.get_Fs()), fL, k, alfa)


@mistake("trapfilt", same=_same_samples)
def delay_not_compensated(sig_xt, fL, k, alfa):
    """Your output comes m samples late: a convolution treats the first tap as t = 0, but that is the middle one."""
    return _refiltered(lambda x, h: np.convolve(x, h)[: len(x)], sig_xt, fL, k, alfa)


@mistake("trapfilt", same=_same_samples)
def end_not_flushed(sig_xt, fL, k, alfa):
    """Your last m samples are zero. Is the output cut to the input's length, as lfilter does, before the delay is removed? Those samples are then still inside the filter."""
    return _refiltered(
        lambda x, h: _aligned(x, h) * (np.arange(len(x)) < len(x) - len(h) // 2),
        sig_xt,
        fL,
        k,
        alfa,
    )


@mistake("trapfilt", same=_same_samples)
def tails_kept(sig_xt, fL, k, alfa):
    """You return the whole convolution, but the output has the input's length and time axis."""
    return _refiltered(np.convolve, sig_xt, fL, k, alfa)


@mistake("trapfilt", same=_same_samples)
def length_of_the_filter(sig_xt, fL, k, alfa):
    """Your output has the filter's length when that is longer than the input. Do you use mode "same" of np.convolve? It gives the length of the longer array."""
    return _refiltered(lambda x, h: np.convolve(x, h, "same"), sig_xt, fL, k, alfa)


@mistake("trapfilt")
def taps_counted_for_order(sig_xt, fL, k, alfa):
    """You return the number of taps, but the order is one less."""
    sig_yt, n = filtfun.trapfilt(sig_xt, fL, k, alfa)
    return sig_yt, n + 1


@mistake("trapfilt")
def length_rounded_down(sig_xt, fL, k, alfa):
    """You round m down, as int() does, but it is the nearest whole number."""
    step = 2 * fL / sig_xt.get_Fs()
    return filtfun.trapfilt(sig_xt, fL, int(k / step + 1e-9) * step, alfa)


def _times(sps, p):
    return (np.arange(len(p)) - len(p) // 2) / sps


def _at_singular_points(value, sps, ptype, pparms):
    p = ptfun.pampt(sps, ptype, pparms)
    if ptype in ("rcf", "rrcf"):
        u = {"rcf": 2, "rrcf": 4}[ptype] * pparms[1] * _times(sps, p)
        p[np.isclose(np.abs(u), 1)] = value
    return p


@mistake("pampt")
def manchester_inverted(sps, ptype, pparms=()):
    """Your Manchester pulse has the wrong sign: it is −1 before t = 0, and +1 from there on."""
    return ptfun.pampt(sps, ptype, pparms) * (-1 if ptype == "man" else 1)


@mistake("pampt")
def manchester_switches_late(sps, ptype, pparms=()):
    """Your Manchester pulse is still −1 at t = 0, but that sample belongs to the second half."""
    p = ptfun.pampt(sps, ptype, pparms)
    return np.where(_times(sps, p) == 0, -1, p) if ptype == "man" else p


@mistake("pampt")
def grid_starts_at_support_edge(sps, ptype, pparms=()):
    """For an odd sps your Manchester pulse changes sign one sample late. Do your times start at the edge of the support, half a sample off the grid? They are t = n·TB/sps with whole n, so t = 0 is one of them."""
    return (manchester_switches_late if sps % 2 else ptfun.pampt)(sps, ptype, pparms)


@mistake("pampt")
def no_kaiser_window(sps, ptype, pparms=()):
    """Your sinc is not multiplied by the Kaiser window, so beta has no effect."""
    return ptfun.pampt(sps, ptype, [pparms[0], 0] if ptype == "sinc" else pparms)


@mistake("pampt")
def rcf_limit_zero(sps, ptype, pparms=()):
    """You set rcf to 0 where its formula is 0/0. The limit there is 0 only for a few alpha, such as 0.25 and 0.5."""
    if ptype == "rcf":
        return _at_singular_points(0, sps, ptype, pparms)
    return ptfun.pampt(sps, ptype, pparms)


@mistake("pampt", same=_but_for_gaps)
def exact_equality(sps, ptype, pparms=()):
    """Your pulse is wrong where its formula is 0/0, but only for some sps. Do you look for those times with an exact comparison of floats? Rounding errors move them a little."""
    if np.log2(sps) % 1:
        return _at_singular_points(np.nan, sps, ptype, pparms)
    return ptfun.pampt(sps, ptype, pparms)


@mistake("pampt", same=_but_for_gaps)
def limits_missing(sps, ptype, pparms=()):
    """Your pulse is wrong only where its formula is 0/0. Is the limit used at both of those times, the negative one too? If so, check its formula and its brackets: 1/2*x is x/2."""
    return _at_singular_points(np.nan, sps, ptype, pparms)


@mistake("pampt")
def rrcf_without_roll_off(sps, ptype, pparms=()):
    """Your rrcf fails for alpha = 0. Do you divide by alpha? That pulse has no 0/0 but the one at t = 0."""
    if ptype == "rrcf" and not pparms[1]:
        raise ZeroDivisionError("division by zero")
    return ptfun.pampt(sps, ptype, pparms)


@mistake("pampt")
def cosines_without_roll_off(sps, ptype, pparms=()):
    """Your raised cosines fail for alpha = 0. Do you divide by alpha? Those pulses have no 0/0 but the one at t = 0."""
    if ptype in ("rcf", "rrcf") and not pparms[1]:
        raise ZeroDivisionError("division by zero")
    return ptfun.pampt(sps, ptype, pparms)


@mistake("pampt")
def right_end_included(sps, ptype, pparms=()):
    """Your pulse has one sample too many: the support includes its left end, but not its right end."""
    p = ptfun.pampt(sps, ptype, pparms)
    return p if ptype in ("rect", "man") else np.append(p, p[0])


@mistake("pampt")
def pulse_normalised(sps, ptype, pparms=()):
    """You scale the pulse to unit energy, but it is to be left as the formula gives it."""
    p = ptfun.pampt(sps, ptype, pparms)
    return p / np.linalg.norm(p)


def _one_width(calls):
    """Some long pulse spans the same number of symbols for different k."""
    for ptype in LONG:
        own = [call for call in calls if call.args[1] == ptype]
        widths = {np.size(call.value) // call.args[0] for call in own}
        if len(widths) == 1 and min(widths) > 1 and len({call.args[2][0] for call in own}) > 1:
            return True
    return False


@mistake("pampt", when=_one_width)
def k_ignored(sps, ptype, pparms=()):
    """Your long pulses have the same length whatever k is, but they reach k symbols to each side."""
    return ptfun.pampt(sps, ptype, [5, pparms[1]] if ptype in LONG else pparms)


def _spans_k_symbols(calls):
    long = [call for call in calls if call.args[1] in LONG]
    return long and all(abs(np.size(c.value) - c.args[0] * c.args[2][0]) <= 1 for c in long)


@mistake("pampt", when=_spans_k_symbols)
def k_as_whole_length(sps, ptype, pparms=()):
    """Your long pulses are k symbols long in all, but they reach k symbols to each side."""
    return ptfun.pampt(sps, ptype, [pparms[0] / 2, pparms[1]] if ptype in LONG else pparms)


@mistake("pamhRt")
def not_reversed(sps, ptype, pparms=()):
    """Your filter is the pulse itself, but a matched filter is the pulse reversed in time."""
    return ptfun.pamhRt(sps, ptype, pparms)[::-1]


@mistake("pamhRt")
def not_normalised(sps, ptype, pparms=()):
    """Your filter is not divided by the pulse's energy, so a symbol comes out too large."""
    return ptfun.pampt(sps, ptype, pparms)[::-1]


@mistake("pamhRt")
def unit_energy(sps, ptype, pparms=()):
    """You divide by the square root of the pulse's energy, so a symbol does not come out at its own size."""
    h = ptfun.pamhRt(sps, ptype, pparms)
    return h / np.linalg.norm(h)


@mistake("pamhRt")
def divided_by_sps(sps, ptype, pparms=()):
    """You divide by sps, which is the energy of rect and man only."""
    return ptfun.pampt(sps, ptype, pparms)[::-1] / sps


@mistake("pam12")
def starts_at_zero(sig_an, Fs, ptype, pparms=()):
    """Your waveform has t0 = 0, but it starts half a symbol before its first symbol."""
    return sigWave(pamfun.pam12(sig_an, Fs, ptype, pparms).signal(), Fs)


@mistake("pam12")
def first_index_ignored(sig_an, Fs, ptype, pparms=()):
    """You take the first symbol's index to be 0, but it is the n0 of sig_an."""
    return pamfun.pam12(sigSequ(sig_an.signal(), sig_an.get_FB()), Fs, ptype, pparms)


@mistake("pam12")
def amplitude_too_large(sig_an, Fs, ptype, pparms=()):
    """Your waveform is too large by a factor of Fs. Have your impulses the height Fs·aₙ, with no time step in the convolution?"""
    return pamfun.pam12(sig_an, Fs, ptype, pparms).scale(Fs)


@mistake("pam12")
def amplitude_too_small(sig_an, Fs, ptype, pparms=()):
    """Your waveform is too small by a factor of Fs. Do you use the time step, although the impulses only have height aₙ?"""
    return pamfun.pam12(sig_an, Fs, ptype, pparms).scale(1 / Fs)


@mistake("pam12")
def manchester_sent_inverted(sig_an, Fs, ptype, pparms=()):
    """Your Manchester symbols have the wrong sign: the pulse is −1 before its centre, and +1 from there on."""
    return pamfun.pam12(sig_an, Fs, ptype, pparms).scale(-1 if ptype == "man" else 1)


@mistake("pam12")
def pulses_one_sample_late(sig_an, Fs, ptype, pparms=()):
    """Your pulses come one sample late when they have an even number of samples, of which half lie before t = 0. Do you cut off one too few, as mode "same" of np.convolve does?"""
    sig_st, sps = pamfun.pam12(sig_an, Fs, ptype, pparms), Fs / sig_an.get_FB()
    if len(ptfun.pampt(sps, ptype, pparms)) % 2:
        return sig_st
    padded = sigSequ(np.append(0, sig_an.signal()), sig_an.get_FB(), sig_an.get_n0() - 1)
    s = pamfun.pam12(padded, Fs, ptype, pparms).signal()[:-1][-len(sig_st) :]
    return sigWave(s, Fs, sig_st.get_t0())


def _with_samples(change, sig_an, Fs, ptype, pparms):
    """The waveform with `change(impulses, p)` for its samples."""
    sig_st, sps = pamfun.pam12(sig_an, Fs, ptype, pparms), Fs / sig_an.get_FB()
    impulses = np.zeros(len(sig_st))
    places = np.round(sig_an.indexAxis() * sps) - round(sig_st.get_t0() * Fs)
    impulses[places.astype(int)] = sig_an.signal()
    return sigWave(change(impulses, ptfun.pampt(sps, ptype, pparms)), Fs, sig_st.get_t0())


@mistake("pam12", same=lambda a, b: alike(a.signal(), b.signal()))
def pulses_start_at_their_times(sig_an, Fs, ptype, pparms=()):
    """Your pulses start at their symbols' times, but they must be centred on them. A convolution treats the pulse's first sample as t = 0."""
    return _with_samples(lambda x, p: np.convolve(x, p)[: len(x)], sig_an, Fs, ptype, pparms)


@mistake("pam12", same=lambda a, b: alike(a.signal(), b.signal()))
def pulse_tails_kept(sig_an, Fs, ptype, pparms=()):
    """You return the whole convolution, but the waveform reaches only half a symbol beyond its first and last symbols."""
    return _with_samples(np.convolve, sig_an, Fs, ptype, pparms)


def _triangles_overwrite(calls):
    """Only between the symbols' times, since a pulse's ends may or may not be written."""

    def shows(call):
        (sig_an, Fs), wrong = call.args[:2], pulses_overwritten(*call.args)
        between = np.round(wrong.timeAxis() * Fs) % (Fs / sig_an.get_FB()) > 0
        return alike(np.ravel(call.value.signal())[between], wrong.signal()[between])

    even = [c for c in calls if c.args[2] == "tri" and c.args[1] % (2 * c.args[0].get_FB()) == 0]
    is_wrong = any(not alike(c.value.signal(), pamfun.pam12(*c.args).signal()) for c in even)
    return is_wrong and all(map(shows, even))


@mistake("pam12", when=_triangles_overwrite)
def pulses_overwritten(sig_an, Fs, ptype, pparms=()):
    """Where pulses overlap, only the latest is left in your waveform, but they must add up. Is each one assigned to its samples with =?"""
    sig_st, sps = pamfun.pam12(sig_an, Fs, ptype, pparms), Fs / sig_an.get_FB()
    p = ptfun.pampt(sps, ptype, pparms)
    s = np.zeros(len(sig_st) + 2 * len(p))
    for n, a in zip(sig_an.indexAxis(), sig_an.signal(), strict=True):
        s[round(n * sps - sig_st.get_t0() * Fs) + len(p) - len(p) // 2 :][: len(p)] = a * p
    return sigWave(s[len(p) : -len(p)], Fs, sig_st.get_t0())


@mistake("pam12", same=lambda a, b: alike(a.signal(), b.signal()))
def whole_samples_a_symbol(sig_an, Fs, ptype, pparms=()):
    """You cut Fs/FB to a whole number, so your symbols drift away from their times."""
    FB = sig_an.get_FB()
    sig_st = pamfun.pam12(sig_an, Fs // FB * FB, ptype, pparms)
    return sigWave(sig_st.signal(), Fs, sig_st.get_t0())


@mistake("pam12", same=lambda a, b: alike(a.signal(), b.signal()))
def nearest_samples_a_symbol(sig_an, Fs, ptype, pparms=()):
    """You round Fs/FB to a whole number, so your symbols drift away from their times."""
    FB = sig_an.get_FB()
    sig_st = pamfun.pam12(sig_an, round(Fs / FB) * FB, ptype, pparms)
    return sigWave(sig_st.signal(), Fs, sig_st.get_t0())


def _same_output(a, b):
    """The filter's output is the same, whether or not the student's is one sample ahead."""
    x, y = np.ravel(a[1].signal()), b[1].signal()
    return alike(x, y) or alike(x[:-1], y[1:])


def _same_instants(a, b):
    return alike(a[2], b[2])


def _with_output(change, sig_rt, FBparms, ptype, pparms):
    """The result with `change(r, h)` for the filter's output."""
    sig_bn, sig_bt, ixn = pamfun.pamrcvr10(sig_rt, FBparms, ptype, pparms)
    Fs, FB = sig_rt.get_Fs(), sig_bn.get_FB()
    b = change(sig_rt.signal(), ptfun.pamhRt(Fs / FB, ptype, pparms))
    return sigSequ(b[ixn], FB, sig_bn.get_n0()), sigWave(b, Fs, sig_bt.get_t0()), ixn


@mistake("pamrcvr10", same=_same_output)
def filter_not_reversed(sig_rt, FBparms, ptype, pparms=()):
    """Your Manchester symbols come out with the wrong sign. Is the filter the pulse reversed in time, and does the pulse start with −1?"""
    return _with_output(lambda r, h: _aligned(r, h[::-1]), sig_rt, FBparms, ptype, pparms)


@mistake("pamrcvr10", same=_same_output)
def filter_not_normalised(sig_rt, FBparms, ptype, pparms=()):
    """Your filter is not divided by the pulse's energy, so an isolated symbol does not return aₙ."""
    return _with_output(lambda r, h: _aligned(r, h / (h @ h)), sig_rt, FBparms, ptype, pparms)


@mistake("pamrcvr10", same=_same_output)
def output_too_small(sig_rt, FBparms, ptype, pparms=()):
    """Your output is too small by a factor of Fs. Do you apply a time step? A filter that is divided by Σp² needs none."""
    return pamfun.pamrcvr10(sig_rt.scale(1 / sig_rt.get_Fs()), FBparms, ptype, pparms)


@mistake("pamrcvr10", same=_same_output)
def filter_delay_kept(sig_rt, FBparms, ptype, pparms=()):
    """Your b(t) comes half a pulse late: the delay of the matched filter is not removed."""
    return _with_output(lambda r, h: np.convolve(r, h)[: len(r)], sig_rt, FBparms, ptype, pparms)


@mistake("pamrcvr10", same=_same_output)
def filter_ignores_k(sig_rt, FBparms, ptype, pparms=()):
    """Your matched filter reaches one symbol to each side whatever k is, so the pulse's tails are lost."""
    return pamfun.pamrcvr10(sig_rt, FBparms, ptype, [1, pparms[1]] if ptype in LONG else pparms)


def _rate_and_delay(FBparms):
    return FBparms if isinstance(FBparms, list) else (FBparms, 0)


@mistake("pamrcvr10", same=_same_instants)
def delay_ignored(sig_rt, FBparms, ptype, pparms=()):
    """You sample at t = nTB whatever dly is."""
    return pamfun.pamrcvr10(sig_rt, _rate_and_delay(FBparms)[0], ptype, pparms)


@mistake("pamrcvr10", same=_same_instants)
def delay_reversed(sig_rt, FBparms, ptype, pparms=()):
    """Your dly has the wrong sign: a positive one samples later."""
    FB, dly = _rate_and_delay(FBparms)
    return pamfun.pamrcvr10(sig_rt, [FB, -dly], ptype, pparms)


@mistake("pamrcvr10", same=_same_instants)
def instants_rounded_down(sig_rt, FBparms, ptype, pparms=()):
    """You take the sample before each sampling time, as int() does, but the nearest is asked for."""
    sig_bn, sig_bt, _ = pamfun.pamrcvr10(sig_rt, FBparms, ptype, pparms)
    FB, dly = _rate_and_delay(FBparms)
    ixn = (((sig_bn.indexAxis() + dly) / FB - sig_rt.get_t0()) * sig_rt.get_Fs() + 1e-9).astype(int)
    return sigSequ(sig_bt.signal()[ixn], FB, sig_bn.get_n0()), sig_bt, ixn


@mistake("pamrcvr10", same=_same_instants)
def last_sampling_time_dropped(sig_rt, FBparms, ptype, pparms=()):
    """You leave out the last sampling time inside the signal. Does a range leave its end out, or is the number of symbols rounded down?"""
    sig_bn, sig_bt, ixn = pamfun.pamrcvr10(sig_rt, FBparms, ptype, pparms)
    return sigSequ(sig_bn.signal()[:-1], sig_bn.get_FB(), sig_bn.get_n0()), sig_bt, ixn[:-1]


@mistake("pamrcvr10", same=_same_instants)
def instants_from_the_first_sample(sig_rt, FBparms, ptype, pparms=()):
    """You count the sampling times from the signal's first sample, but that is at t0, which need not be 0."""
    sig_bn, sig_bt, ixn = pamfun.pamrcvr10(
        sigWave(sig_rt.signal(), sig_rt.get_Fs()), FBparms, ptype, pparms
    )
    return sig_bn, sigWave(sig_bt.signal(), sig_bt.get_Fs(), sig_rt.get_t0()), ixn


@mistake("pamrcvr10", same=lambda a, b: alike(a[0].get_n0(), b[0].get_n0()) and alike(a[2], b[2]))
def first_index_lost(sig_rt, FBparms, ptype, pparms=()):
    """Your sig_bn has n0 = 0, but n0 is the n of the first sampling time inside the signal."""
    sig_bn, sig_bt, ixn = pamfun.pamrcvr10(sig_rt, FBparms, ptype, pparms)
    return sigSequ(sig_bn.signal(), sig_bn.get_FB()), sig_bt, ixn


@mistake("pamrcvr10", same=lambda a, b: alike(a[1].get_t0(), b[1].get_t0()))
def output_start_lost(sig_rt, FBparms, ptype, pparms=()):
    """Your sig_bt starts at t0 = 0, but it must keep the start time of the input."""
    sig_bn, sig_bt, ixn = pamfun.pamrcvr10(sig_rt, FBparms, ptype, pparms)
    return sig_bn, sigWave(sig_bt.signal(), sig_bt.get_Fs()), ixn


@mistake("pamrcvr10", same=_same_instants)
def list_required(sig_rt, FBparms, ptype, pparms=()):
    """You fail when FBparms is the plain number FB. Do you always take it for a list?"""
    return pamfun.pamrcvr10(sig_rt, list(FBparms), ptype, pparms)
