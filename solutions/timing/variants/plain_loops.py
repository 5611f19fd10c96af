"""Lists and the standard library: a moving sum, grid searches, and a parabola between samples."""

import cmath
import math


def fft(x):
    if len(x) == 1:
        return x
    even, odd = fft(x[::2]), fft(x[1::2])
    turn = -2j * math.pi / len(x)
    odd = [value * cmath.exp(turn * k) for k, value in enumerate(odd)]
    return [a + b for a, b in zip(even, odd, strict=True)] + [
        a - b for a, b in zip(even, odd, strict=True)
    ]


def mix_down(x, Fs, f, block):
    """The mean-free signal, shifted down by f and summed in blocks."""
    mean, step, rotor = sum(x) / len(x), cmath.exp(-2j * math.pi * f / Fs), 1
    sums = []
    for start in range(0, len(x) - block + 1, block):
        total = 0
        for value in x[start : start + block]:
            total += (value - mean) * rotor
            rotor *= step
        sums.append(total)
    return sums


def estimate_baud(r, Fs, lo, hi):
    r, middle = r.tolist(), (lo + hi) / 2
    width, total, squares = round(0.5 * Fs / middle), 0, []
    for n in range(len(r)):
        total += r[n] - (r[n - width] if n >= width else 0)
        squares.append(total * total)
    block = int(0.5 * Fs / middle)
    sums = mix_down(squares, Fs, middle, block)
    size = 4096
    heights = fft((sums + [0] * size)[:size])
    best, best_f = -1, None
    for k in range(-size // 2, size // 2):
        f = middle + k * Fs / block / size
        if lo <= f <= hi and abs(heights[k]) > best:
            best, best_f = abs(heights[k]), f
    return best_f


def timing_error(b, Fs, FB):
    block = int(10 * Fs / FB)
    sums = mix_down([value * value for value in b.tolist()], Fs, FB, block)
    best, best_fe = 0, None
    for k in range(-110, 111):
        fe, total = k * FB / 10000, 0
        for n, value in enumerate(sums):
            total += value * cmath.exp(-2j * math.pi * fe * (n + 0.5) * block / Fs)
        if abs(total) > abs(best):
            best, best_fe = total, fe
    return [best_fe, cmath.phase(best) % (2 * math.pi)]


def sampling_instants(b, Fs, FB):
    fe, theta = timing_error(b, Fs, FB)
    line = [math.cos(2 * math.pi * (FB + fe) * n / Fs + theta) for n in range(len(b))]
    peaks = [n for n in range(1, len(b) - 1) if line[n - 1] < line[n] >= line[n + 1]]
    return peaks[50:-50]


def clock_sync(r, pulse, sps, M=32):
    r, p = r.tolist(), pulse.tolist()
    energy = sum(value * value for value in p)
    start, phase, values = 1, 0.0, []
    while start + len(p) < len(r):
        earlier = now = later = 0
        for n in range(len(p)):
            earlier += r[start + n - 1] * p[n] / energy
            now += r[start + n] * p[n] / energy
            later += r[start + n + 1] * p[n] / energy
        late, slope, bend = round(phase * M) / M, (later - earlier) / 2, later - 2 * now + earlier
        b = now + late * slope + late * late * bend / 2
        values.append(b)
        phase += 0.015 * sps * sps * b * (slope + late * bend)
        start += sps + round(phase)
        phase -= round(phase)
    return values


def eye_closure(q, sps):
    peak = max(range(len(q)), key=lambda n: abs(q[n]))
    total = 0
    for n in range(len(q)):
        if n != peak and (n - peak) % sps == 0:
            total += abs(q[n])
    return round(100 * total / abs(q[peak]), 2)


def bits_to_text(bits):
    text = ""
    for start in range(0, len(bits) - 7, 8):
        text += chr(sum(int(bits[start + k]) << k for k in range(8)))
    return text


def orthogonal_receiver(r, Fs, FB):
    r, bits = r.tolist(), []
    for k in range(int(len(r) * FB / Fs)):
        start, middle, end = (round((k + part) * Fs / FB) for part in (0, 0.5, 1))
        first, second = sum(r[start:middle]), sum(r[middle:end])
        bits.append(abs(first + second) > abs(second - first))
    return bits
