"""Known mistakes. Each docstring is the hint for a student whose function behaves like it."""

import numpy as np
import pcm as model

from modemlab.values import alike
from modemlab_grading.authoring import mistake


def _limited(levels, q, L):
    return levels if L is None else np.clip(levels, -(L - 1) * q / 2, (L - 1) * q / 2)


def _on_whole_steps(calls):
    """Unsaturated results are multiples of q, however the student limits the others."""
    steps = np.concatenate([np.ravel(c.value) / c.args[1] for c in calls if len(c.args) == 2])
    nearest = np.concatenate([c.args[0] / c.args[1] for c in calls if len(c.args) == 2])
    return np.allclose(steps, np.round(steps)) and np.abs(steps - nearest).max() < 0.501


@mistake("quan_uni", when=_on_whole_steps)
def mid_tread(sig, q, L=None):
    """Your levels are the multiples of q, with one at zero. That is mid-tread: here those are the thresholds."""
    return _limited(q * np.round(sig / q), q, L)


def _without_limit(*guesses):
    """Whether the calls without L all give one of these functions of sig and q."""

    def when(calls):
        free = [call for call in calls if len(call.args) == 2 and call.args[0].all()]
        return bool(free) and any(
            all(np.allclose(np.ravel(c.value), guess(*c.args), 1e-6, 0) for c in free)
            for guess in guesses
        )

    return when


EDGES = [lambda sig, q, f=f: q * f(sig / q) for f in (np.floor, np.ceil, np.trunc)]


@mistake("quan_uni", when=_without_limit(*EDGES))
def bin_edges(sig, q, L=None):
    """You return an edge of each sample's interval, but its level lies in the middle."""
    return model.quan_uni(sig, q, L) - q / 2


def _counts_levels(calls):
    """Whole numbers that rise by one from each level to the next."""
    limited = [c for c in calls if c.args[2:] == (16,) and len(c.args[0]) > 1000]
    gaps = [np.ravel(c.value) - np.floor(c.args[0] / c.args[1]) for c in limited]
    return np.ptp(gaps[0]) == 0


@mistake("quan_uni", when=_counts_levels)
def indices(sig, q, L=None):
    """You return the number of each sample's interval, but the level itself is asked for."""
    return np.round(model.quan_uni(sig, q, L) / q - 0.5)


@mistake("quan_uni")
def no_saturation(sig, q, L=None):
    """Your quantiser does not saturate: with L levels, nothing may lie beyond the outer ones."""
    return model.quan_uni(sig, q)


@mistake("quan_uni")
def levels_per_side(sig, q, L=None):
    """You have L levels on each side of zero, but L counts the levels of both sides together."""
    return model.quan_uni(sig, q, L and 2 * L)


@mistake("quan_uni")
def saturates_on_a_threshold(sig, q, L=None):
    """You saturate at ±L·q/2, which is no level: the outer levels lie half a step further in."""
    return _limited(model.quan_uni(sig, q), q, L and L + 1)


@mistake("quan_uni")
def one_level_too_many(sig, q, L=None):
    """You have a level too many at the top. Do you limit the input, or the interval's number, one step too high? An input of L·q/2 already falls in the next interval."""
    return model.quan_uni(sig if L is None else np.clip(sig, -L * q / 2, L * q / 2), q)


@mistake("quan_uni")
def truncated(sig, q, L=None):
    """Your negative samples come out one level too high. Do you round towards zero, as int() and astype(int) do, and not down?"""
    return _limited(q * (np.trunc(sig / q) + 0.5), q, L)


@mistake("quan_uni")
def quantiser_drops_sign(sig, q, L=None):
    """Your negative samples come out positive: the sign is not put back."""
    return model.quan_uni(np.abs(sig), q, L)


@mistake("quan_uni")
def zero_stays_zero(sig, q, L=None):
    """A sample of exactly 0 stays 0, which is no level. Do you multiply by its sign, which is 0, or does no branch take it?"""
    return np.sign(sig) * model.quan_uni(np.abs(sig), q, L)


@mistake("ulaw")
def ulaw_drops_sign(xmax, ymax, x, mu):
    """Your negative values come out positive: the factor sgn x is missing."""
    return model.ulaw(xmax, ymax, np.abs(x), mu)


@mistake("ulaw")
def ulaw_without_magnitude(xmax, ymax, x, mu):
    """You take the logarithm with x itself, which fails for negative values: the curve takes |x|."""
    return ymax * np.sign(x) * np.log(1 + mu * x / xmax) / np.log(1 + mu)


@mistake("ulaw")
def ulaw_ignores_ymax(xmax, ymax, x, mu):
    """Your output reaches xmax at full scale, but it must reach ymax: the two need not be equal."""
    return model.ulaw(xmax, xmax, x, mu)


@mistake("ulaw")
def ulaw_ignores_xmax(xmax, ymax, x, mu):
    """You do not measure x against xmax, so your curve is right only for xmax = 1."""
    return model.ulaw(1, ymax, x, mu)


@mistake("ulaw")
def peak_from_signal(xmax, ymax, x, mu):
    """You measure x against its own largest sample, but full scale is xmax, whatever the signal reaches."""
    return model.ulaw(np.abs(x).max() or xmax, ymax, x, mu)


@mistake("inv_ulaw")
def minus_one_in_the_exponent(xmax, ymax, y, mu):
    """Your −1 is inside the exponential. Undo the compressor's steps in reverse order: the logarithm first."""
    return np.sign(y) * xmax / mu * np.exp(np.abs(y) / ymax * np.log(1 + mu) - 1)


@mistake("inv_ulaw")
def minus_one_in_the_power(xmax, ymax, y, mu):
    """Your −1 is inside the exponent. Undo the compressor's steps in reverse order: the logarithm first."""
    return np.sign(y) * xmax / mu * (1 + mu) ** (np.abs(y) / ymax - 1)


@mistake("inv_ulaw")
def inv_ulaw_drops_sign(xmax, ymax, y, mu):
    """Your negative values come out positive: the sign of y is not put back."""
    return model.inv_ulaw(xmax, ymax, np.abs(y), mu)


@mistake("inv_ulaw", same=lambda a, b: alike(np.abs(a), np.abs(b)))
def signed_exponent(xmax, ymax, y, mu):
    """Your negative values come out too small in size. Does y go into the exponent with its sign? The curve is the same on both sides of zero."""
    return xmax / mu * ((1 + mu) ** (y / ymax) - 1)


@mistake("inv_ulaw")
def inv_ulaw_swaps_ranges(xmax, ymax, y, mu):
    """xmax and ymax are swapped: the expander's input reaches ymax, and its output xmax."""
    return model.inv_ulaw(ymax, xmax, y, mu)


@mistake("inv_ulaw")
def inv_ulaw_ignores_ymax(xmax, ymax, y, mu):
    """You measure y against xmax, but it reaches ymax: the two need not be equal."""
    return model.inv_ulaw(xmax, xmax, y, mu)


@mistake("Alaw")
def zero_at_full_scale(xmax, ymax, x, A):
    """At |x| = xmax you return 0. Does one of your branches include u = 1?"""
    return np.where(np.abs(x) < xmax, model.Alaw(xmax, ymax, x, A), 0)


def _compress(xmax, ymax, x, A, is_linear, log=np.log):
    Au = A * np.abs(x) / xmax
    return ymax * np.sign(x) * np.where(is_linear, Au, 1 + log(Au)) / (1 + log(A))


@mistake("Alaw")
def common_logarithm(xmax, ymax, x, A):
    """You use log₁₀, but the A-law needs the natural logarithm: with another, its two parts meet in a kink."""
    return _compress(xmax, ymax, x, A, np.abs(x) / xmax <= 1 / A, np.log10)


@mistake("Alaw")
def knee_not_scaled(xmax, ymax, x, A):
    """You compare |x| itself with 1/A, but the branches part where u = |x|/xmax is 1/A."""
    return _compress(xmax, ymax, x, A, np.abs(x) <= 1 / A)


@mistake("Alaw")
def branch_by_signed_x(xmax, ymax, x, A):
    """All your negative samples take the straight line, however large they are. Is the branch chosen by x, and not by |x|?"""
    return _compress(xmax, ymax, x, A, x / xmax <= 1 / A)


@mistake("Alaw")
def alaw_drops_sign(xmax, ymax, x, A):
    """Your negative values come out positive: the factor sgn x is missing."""
    return model.Alaw(xmax, ymax, np.abs(x), A)


@mistake("Alaw")
def alaw_ignores_ymax(xmax, ymax, x, A):
    """Your output reaches xmax at full scale, but it must reach ymax: the two need not be equal."""
    return model.Alaw(xmax, xmax, x, A)


@mistake("Alaw")
def branches_multiplied(xmax, ymax, x, A):
    """At x = 0 you return NaN. Do you divide by |x| for the sign, or multiply the logarithm by 0? It is infinite there, and that does not remove it."""
    return np.where(x == 0, np.nan, model.Alaw(xmax, ymax, x, A))


def _expand(xmax, ymax, y, A, is_linear):
    w = (1 + np.log(A)) * np.abs(y) / ymax
    return xmax / A * np.sign(y) * np.where(is_linear, w, np.exp(w - 1))


@mistake("inv_Alaw")
def linear_at_full_scale(xmax, ymax, y, A):
    """At |y| = ymax you use the straight line: your curved branch leaves out the end of the range."""
    return _expand(xmax, ymax, y, A, (np.abs(y) <= ymax / (1 + np.log(A))) | (np.abs(y) >= ymax))


@mistake("inv_Alaw")
def expander_zero_at_full_scale(xmax, ymax, y, A):
    """At |y| = ymax you return 0. Does one of your branches include the end of the range?"""
    return np.where(np.abs(y) < ymax, model.inv_Alaw(xmax, ymax, y, A), 0)


@mistake("inv_Alaw")
def compressor_threshold(xmax, ymax, y, A):
    """Your branches part at 1/A, which is the knee on the x axis. Where is that point on the y axis?"""
    return _expand(xmax, ymax, y, A, np.abs(y) / ymax <= 1 / A)


@mistake("inv_Alaw")
def threshold_not_scaled(xmax, ymax, y, A):
    """Your branches part at a |y| that is right only for ymax = 1: the knee moves with the range."""
    return _expand(xmax, ymax, y, A, np.abs(y) <= 1 / (1 + np.log(A)))


@mistake("inv_Alaw")
def branch_by_signed_y(xmax, ymax, y, A):
    """All your negative samples take the straight line, however large they are. Is the branch chosen by y, and not by |y|?"""
    return _expand(xmax, ymax, y, A, y / ymax <= 1 / (1 + np.log(A)))


@mistake("inv_Alaw")
def inv_alaw_drops_sign(xmax, ymax, y, A):
    """Your negative values come out positive: the sign of y is not put back."""
    return model.inv_Alaw(xmax, ymax, np.abs(y), A)


@mistake("inv_Alaw")
def inv_alaw_swaps_ranges(xmax, ymax, y, A):
    """xmax and ymax are swapped: the expander's input reaches ymax, and its output xmax."""
    return model.inv_Alaw(ymax, xmax, y, A)


@mistake("inv_Alaw")
def inv_alaw_ignores_ymax(xmax, ymax, y, A):
    """You measure y against xmax, but it reaches ymax: the two need not be equal."""
    return model.inv_Alaw(xmax, xmax, y, A)


@mistake("sqnr_db")
def twenty_log_of_powers(x, xq):
    """Your result is twice the right one. Do you take 20·log₁₀, which is for amplitudes, of a ratio of powers, or square the powers again?"""
    return 2 * model.sqnr_db(x, xq)


@mistake("sqnr_db")
def plain_ratio(x, xq):
    """You return the plain ratio of the powers, but dB are asked for."""
    return 10 ** (model.sqnr_db(x, xq) / 10)


@mistake("sqnr_db")
def natural_logarithm(x, xq):
    """You take the natural logarithm, but dB have the logarithm to base 10."""
    return model.sqnr_db(x, xq) * np.log(10)


@mistake("sqnr_db")
def power_of_the_output(x, xq):
    """You take the power of the quantised signal, but the ratio has that of the original."""
    return model.sqnr_db(xq, x)


@mistake("sqnr_db")
def powers_subtracted(x, xq):
    """You take the difference of the two signals' powers, but the noise is the power of their difference."""
    return 10 * np.log10(np.mean(x**2) / np.abs(np.mean(x**2) - np.mean(xq**2)))


@mistake("sqnr_db")
def variances(x, xq):
    """You use variances, which leave out the mean. Power is the mean of the squares."""
    return 10 * np.log10(np.var(x) / np.var(x - xq))
