# ruff: noqa: F403, F405
from pylab import *


def sampled(Fs, FB, ptype, pparms):
    """The index of the pulse's first sample, and the pulse."""
    reach = {"rect": 0.5, "man": 0.5, "tri": 1}.get(ptype.lower()) or pparms[0]
    index = arange(int(ceil(-Fs * reach / FB)), int(ceil(Fs * reach / FB)))
    x = index * FB / Fs
    if ptype == "sinc":
        return index[0], sinc(x) * kaiser(x.size, pparms[1])
    if ptype in ("rcf", "rrcf"):
        a, x = pparms[1], x + 1e-8  # No sample is left on a 0/0.
        if ptype == "rcf":
            return index[0], sinc(x) * cos(pi * a * x) / (1 - (2 * a * x) ** 2)
        top = sin(pi * x * (1 - a)) + 4 * a * x * cos(pi * x * (1 + a))
        return index[0], top / (pi * x * (1 - (4 * a * x) ** 2))
    return index[0], {"rect": x * 0 + 1, "man": sign(index + 0.5), "tri": 1 - abs(x)}[ptype]


def pampt(sps, ptype, pparms=[]):
    return sampled(sps, 1, ptype, pparms)[1]


def pamhRt(sps, ptype, pparms=[]):
    pt = pampt(sps, ptype, pparms)
    return flipud(pt) / sum(np.power(pt, 2.0))
