"""A band-pass filter, a peak refined in a second step, and a loop on the sign of b."""

import numpy as np


def estimate_baud(r, Fs, lo, hi):
    f = np.fft.fftfreq(len(r), 1 / Fs)
    band = np.fft.ifft(np.fft.fft(r) * ((f > 0.25 * lo) & (f < 0.75 * hi)))
    heights = np.abs(np.fft.fft(band.real**2))
    heights[(f < lo) | (f > hi)] = 0
    return np.array([f[heights.argmax()]])


def timing_error(b, Fs, FB):
    x, t = b**2 - np.mean(b**2), np.arange(len(b)) / Fs
    f = np.fft.rfftfreq(2 * len(b), 1 / Fs)
    rate = f[np.argmax(np.abs(np.fft.rfft(x, 2 * len(b))) * (np.abs(f - FB) < 0.011 * FB))]
    early, late = (half.sum() for half in np.array_split(x * np.exp(-2j * np.pi * rate * t), 2))
    rate += np.angle(late / early) / (np.pi * t[-1])
    return rate - FB, np.angle(np.sum(x * np.exp(-2j * np.pi * rate * t)))


def sampling_instants(b, Fs, FB):
    fe, theta = timing_error(b, Fs, FB)
    indices = np.round((np.arange(len(b)) - theta / (2 * np.pi)) * Fs / (FB + fe))
    return indices[(indices >= 0) & (indices < len(b))][None, :]


def clock_sync(r, pulse, sps, M=32):
    b = np.convolve(r, pulse[::-1], "same") / np.dot(pulse, pulse)
    fine = np.fft.irfft(np.fft.rfft(b, 2**15), M * 2**15)[: M * len(b)] * M
    values, place = [], M * sps
    while place < len(fine) - M:
        n = round(place)
        values.append(fine[n])
        slope = (fine[n + 1] - fine[n - 1]) * M * sps / 2
        place += M * sps * (1 + 0.02 * np.sign(fine[n]) * slope)
    return tuple(values)


def eye_closure(q, sps):
    rows = np.abs(np.append(q, np.zeros(-len(q) % sps))).reshape(-1, sps)
    column = rows[:, rows.max(axis=0).argmax()]
    return np.array(100 * np.sort(column)[:-1].sum() / column.max())


def bits_to_text(bits):
    codes = np.packbits(np.array(bits[: len(bits) - len(bits) % 8], dtype=bool), bitorder="little")
    return "".join(map(chr, codes))


def orthogonal_receiver(r, Fs, FB):
    symbol, place = np.divmod(np.arange(len(r)) * FB, Fs)
    manchester = np.bincount(symbol, r * np.where(2 * place < Fs, -1, 1))
    return np.bincount(symbol, r) >= manchester
