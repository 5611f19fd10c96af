"""pamrcvr10: It always unpacks FBparms as [FB, dly], although it may be the number FB alone."""

from collections.abc import Sequence

import comsig
import numpy as np


def _pulse(x, ptype, pparms):
    if ptype == "rect":
        return np.ones(len(x))
    if ptype == "man":
        return np.where(x < -1e-9, -1.0, 1.0)
    if ptype == "tri":
        return 1 - np.abs(x)
    k, a = pparms
    if ptype == "sinc":
        return np.sinc(x) * np.i0(a * np.sqrt(np.maximum(1 - (x / k) ** 2, 0))) / np.i0(a)
    if ptype == "rcf":
        return np.sinc(x) * np.pi / 4 * (np.sinc(a * x + 0.5) + np.sinc(a * x - 0.5))
    edges = sum(np.cos(np.pi * (x + s)) * np.sinc(a * x + s) for s in (-0.25, 0.25))
    return (1 - a) * np.sinc((1 - a) * x) + a * edges


def _half_width(ptype, pparms):
    if ptype in ("rect", "man"):
        return 0.5
    return 1 if ptype == "tri" else pparms[0]


def pamrcvr10(
    sig_rt: comsig.sigWave,
    FBparms: float | Sequence[float],
    ptype: str,
    pparms: Sequence[float] = [],
) -> tuple[comsig.sigSequ, comsig.sigWave, np.ndarray]:
    FB, dly = FBparms
    Fs, t0 = sig_rt.get_Fs(), sig_rt.get_t0()
    sps = Fs / FB
    reach = _half_width(ptype, pparms) * sps
    j = np.arange(int(np.ceil(-reach - 1e-9)), int(np.ceil(reach - 1e-9)))
    p = _pulse(j / sps, ptype, pparms)
    padded = np.pad(sig_rt.signal().astype(float), (-j[0], j[-1]))
    b = np.correlate(padded, p, "valid") / np.sum(p**2)
    first = int(np.ceil(t0 * FB - dly - 1e-9))
    last = int(np.floor(sig_rt.get_tend() * FB - dly + 1e-9))
    ixn = np.rint((np.arange(first, last + 1) + dly) * sps - t0 * Fs).astype(int)
    return comsig.sigSequ(b[ixn], FB, first), comsig.sigWave(b, Fs, t0), ixn
