from comsig import sigWave
from filtspecs import trapfilt_taps


def trapfilt(sig_xt, fL, k, alfa):
    x, Fs = list(sig_xt.signal()), sig_xt.get_Fs()
    m = int(Fs * k / (2 * fL) + 0.5)
    taps = trapfilt_taps(2 * m, fL / Fs, alfa)
    y = []
    for i in range(len(x)):
        total = 0.0
        for j in range(-m, m + 1):
            if 0 <= i - j < len(x):
                total += taps[j + m] * x[i - j]
        y.append(total)
    return sigWave(y, Fs, sig_xt.get_t0()), 2 * m
