"""Pulse shapes, pulse amplitude modulation and the matched filter.

Time is in symbol periods, and `sps` (samples a symbol) need not be whole. The pulses are "rect",
"man" and "tri", "sinc" with [k, beta], and "rcf" and "rrcf" with [k, alpha].
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import i0

from modemlab_reference import Array
from modemlab_reference.theory import from_db, q_function

PULSES = ("rect", "man", "tri", "sinc", "rcf", "rrcf")


def raised_cosine(t: ArrayLike, alpha: float) -> Array:
    """sinc(t)·cos(παt)/(1 − (2αt)²), in partial fractions so that nothing divides by zero.

    >>> raised_cosine([0, 1.25], 0.4).round(4).tolist()
    [1.0, -0.1414]
    """
    t = np.asarray(t, dtype=float)
    taper = np.pi / 4 * (np.sinc(alpha * t + 0.5) + np.sinc(alpha * t - 0.5))
    return np.asarray(np.sinc(t) * taper)


def root_raised_cosine(t: ArrayLike, alpha: float) -> Array:
    """(sin(π(1−α)t) + 4αt·cos(π(1+α)t)) / (πt(1 − (4αt)²)), of unit energy.

    It is computed as the inverse transform of the flat band and of its two edges.

    >>> root_raised_cosine([0, 0.5], 0.5).round(4).tolist()
    [1.1366, 0.5786]
    """
    t = np.asarray(t, dtype=float)
    edges = sum(np.cos(np.pi * (t + s)) * np.sinc(alpha * t + s) for s in (-0.25, 0.25))
    return np.asarray((1 - alpha) * np.sinc((1 - alpha) * t) + alpha * edges)


def half_width(ptype: str, pparms: Sequence[float] = ()) -> float:
    """The w for which a pulse lives on −w ≤ t < w.

    >>> half_width("man"), half_width("rcf", [5, 0.2])
    (0.5, 5)
    """
    if ptype not in PULSES:
        raise ValueError(f"{ptype!r} is not one of {', '.join(PULSES)}")
    return {"rect": 0.5, "man": 0.5, "tri": 1}.get(ptype) or pparms[0]


def pulse_at(t: ArrayLike, ptype: str, pparms: Sequence[float] = ()) -> Array:
    """p(t), and 0 outside its support. The window of "sinc" is I₀(β√(1 − (t/k)²))/I₀(β).

    >>> pulse_at([-0.5, 0, 0.5], "man").tolist()
    [-1.0, 1.0, 0.0]
    """
    t, width = np.asarray(t, dtype=float), half_width(ptype, pparms)
    inside = (-width <= t) & (t < width)
    x, values = t[inside], np.zeros(t.shape)
    match ptype:
        case "rect":
            values[inside] = 1
        case "man":
            values[inside] = np.where(x < 0, -1, 1)
        case "tri":
            values[inside] = 1 - np.abs(x)
        case "sinc":
            beta = pparms[1]
            values[inside] = np.sinc(x) * i0(beta * np.sqrt(1 - (x / width) ** 2)) / i0(beta)
        case "rcf":
            values[inside] = raised_cosine(x, pparms[1])
        case _:
            values[inside] = root_raised_cosine(x, pparms[1])
    return values


def pulse_indices(sps: float, ptype: str, pparms: Sequence[float] = ()) -> Array:
    """The n for which n/sps lies in the pulse's support.

    >>> pulse_indices(4, "rect").tolist(), pulse_indices(3, "rect").tolist()
    ([-2, -1, 0, 1], [-1, 0, 1])
    """
    reach = half_width(ptype, pparms) * sps
    return np.arange(math.ceil(-reach), math.ceil(reach))


def pulse(sps: float, ptype: str, pparms: Sequence[float] = (), centred: bool = True) -> Array:
    """p(n/sps) over the support. Unless `centred`, "sinc" has `np.kaiser` of its own length.

    >>> pulse(2, "tri").tolist()
    [0.0, 0.5, 1.0, 0.5]
    """
    t = pulse_indices(sps, ptype, pparms) / sps
    if ptype == "sinc" and not centred:
        return np.asarray(np.sinc(t) * np.kaiser(len(t), pparms[1]))
    return pulse_at(t, ptype, pparms)


def matched_filter(taps: ArrayLike) -> Array:
    """h[n] = p[−n]/Σp².

    >>> matched_filter([-1, 1]).tolist()
    [0.5, -0.5]
    """
    p = np.asarray(taps, dtype=float)
    return np.asarray(np.flip(p) / (p @ p))


def modulate(symbols: ArrayLike, t: ArrayLike, ptype: str, pparms: Sequence[float] = ()) -> Array:
    """s(t) = Σₙ aₙ·p(t − n) at any times, with n counted from 0.

    >>> modulate([1, 3], [0, 0.5, 1, 1.5], "tri").tolist()
    [1.0, 2.0, 3.0, 1.5]
    """
    a, t = np.asarray(symbols), np.asarray(t, dtype=float)[:, None]
    reach = math.ceil(half_width(ptype, pparms))
    near = np.floor(t).astype(int) + np.arange(1 - reach, reach + 1)
    weights = np.where((near >= 0) & (near < len(a)), a.take(near, mode="clip"), 0)
    return np.asarray(np.sum(weights * pulse_at(t - near, ptype, pparms), axis=1))


def superpose(symbols: ArrayLike, starts: ArrayLike, taps: Array, length: int) -> Array:
    """s[i] = Σₙ aₙ·taps[i − startsₙ] for 0 ≤ i < length.

    >>> superpose([1, 2], [-1, 1], np.array([1, 1, 1]), 3).tolist()
    [1.0, 3.0, 2.0]
    """
    places = np.add.outer(starts, np.arange(len(taps)))
    inside = (places >= 0) & (places < length)
    return np.bincount(places[inside], np.outer(np.asarray(symbols), taps)[inside], length)


def matched_output(received: ArrayLike, taps: Array, first: int) -> Array:
    """b[i] = Σⱼ r[i + first + j]·taps[j] / Σtaps², with r = 0 outside the signal.

    `first` ≤ 0 is the index of the pulse's first sample, counted from its centre.

    >>> matched_output([0, 2, 2, 0], np.ones(2), -1).tolist()
    [0.0, 1.0, 2.0, 1.0]
    """
    r = np.asarray(received)
    padded = np.pad(r, (-first, len(taps)))
    return np.asarray(np.correlate(padded, taps)[: len(r)] / (taps @ taps))


def symbol_response(taps: Array, sps: int) -> Array:
    """The matched filter's output for a unit symbol, 1, 2, ... symbols from its peak of 1.

    >>> symbol_response(pulse(200, "tri"), 200).round(3).tolist()
    [0.25]
    """
    return np.asarray(np.correlate(taps, taps, "full")[len(taps) - 1 + sps :: sps] / (taps @ taps))


def polar_ber(ebn0_db: ArrayLike, interference: ArrayLike = ()) -> Array:
    """The mean of Q((1 + Σₘ ±qₘ)·√(2Eb/N0)) over all signs, for a few interfering terms qₘ.

    >>> round(float(polar_ber(6.79)), 4), round(float(polar_ber(6.79, [0.25, 0.25])), 4)
    (0.001, 0.0158)
    """
    levels = np.ones(1)
    for term in np.ravel(interference):
        levels = np.concatenate([levels - term, levels + term])
    return np.asarray(q_function(np.multiply.outer(np.sqrt(2 * from_db(ebn0_db)), levels)).mean(-1))
