"""A Butterworth band-pass, a zoom FFT for the line, and a second-order polyphase loop."""

import numpy as np
from scipy import interpolate, signal


def strongest_line(x, Fs, lo, hi):
    power = x**2 - np.mean(x**2)
    spectrum = signal.zoom_fft(power, [lo, hi], 4096, fs=Fs, endpoint=True)
    best = np.abs(spectrum).argmax()
    return np.linspace(lo, hi, 4096)[best], np.angle(spectrum[best])


def estimate_baud(r, Fs, lo, hi):
    band = signal.butter(2, [0.35 * lo, 0.65 * hi], "bandpass", fs=Fs, output="sos")
    return strongest_line(signal.sosfiltfilt(band, r), Fs, lo, hi)[0]


def timing_error(b, Fs, FB):
    rate, theta = strongest_line(b, Fs, 0.988 * FB, 1.012 * FB)
    return [rate - FB, theta % (2 * np.pi)]


def sampling_instants(b, Fs, FB):
    fe, theta = timing_error(b, Fs, FB)
    clock = np.cos(2 * np.pi * (FB + fe) * np.arange(len(b)) / Fs + theta)
    return signal.find_peaks(clock)[0][10:-10].tolist()


def clock_sync(r, pulse, sps, M=32):
    shape = interpolate.CubicSpline(np.arange(len(pulse)), pulse / sps)
    times = np.arange(len(pulse)) - np.arange(M)[:, None] / M
    filters, slopes = shape(times), -sps * shape(times, 1)
    padded = np.pad(r, (len(pulse) // 2, len(pulse)))
    clock, drift, values = 0.0, 0.0, []
    while clock < len(r):
        index, branch = divmod(round(clock * M), M)
        piece = padded[index : index + len(pulse)]
        values.append(float(filters[branch] @ piece))
        error = values[-1] * (slopes[branch] @ piece)
        drift += 3e-5 * error
        clock += sps * (1 + drift + (0.02 if len(values) < 400 else 0.008) * error)
    return values


def eye_closure(q, sps):
    sizes = [abs(float(value)) for value in q]
    peak = max(sizes)
    return 100 * (sum(sizes[sizes.index(peak) % sps :: sps]) / peak - 1)


def bits_to_text(bits):
    digits = "".join(str(int(bit)) for bit in bits)
    return "".join(chr(int(digits[i : i + 8][::-1], 2)) for i in range(0, len(digits) - 7, 8))


def orthogonal_receiver(r, Fs, FB):
    # The two pulses differ only in their first halves.
    sps = Fs / FB
    edges = np.ceil(np.arange(2 * round(len(r) / sps)) * sps / 2 - 1e-6).astype(int)
    return [int(r[start:stop].sum() > 0) for start, stop in edges.reshape(-1, 2)]
