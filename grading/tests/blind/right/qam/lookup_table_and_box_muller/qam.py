import math
import random

from scipy.stats import norm

random.seed(1)  # so that my plots come out the same each run

GRAY = {
    4: ["1", "0"],
    16: ["11", "10", "00", "01"],
    64: ["101", "100", "000", "001", "011", "010", "110", "111"],
}


def table(M, E):
    if M == 2:
        return {"0": E, "1": -E}
    labels = GRAY[M]
    points = {}
    for i in range(len(labels)):
        for j in range(len(labels)):
            word = ""
            for q_bit, i_bit in zip(labels[j], labels[len(labels) - 1 - i]):
                word += q_bit + i_bit  # the two axes take turns
            points[word] = complex(2 * i - len(labels) + 1, 2 * j - len(labels) + 1) * E
    return points


def qam_map(bits, M, E=1.0):
    points = table(M, E)
    m = round(math.log(M, 2))
    text = "".join(str(int(b)) for b in bits)
    out = []
    while text:
        out.append(points[text[:m]])
        text = text[m:]
    return out


def qam_demap(p, M, E=1.0):
    points = table(M, E)
    bits = []
    for symbol in p:
        z = complex(symbol)
        best = min(points, key=lambda word: abs(z - points[word]))
        bits += [int(c) for c in best]
    return bits


def qam_modulate(p, k, N):
    w = 2 * math.pi * k / (2 * N)
    s = []
    for symbol in p:
        z = complex(symbol)
        for n in range(2 * N):
            s.append(z.real * math.cos(w * n) + z.imag * math.sin(w * n))
    return s


def qam_demodulate(r, k, N):
    w = 2 * math.pi * k / (2 * N)
    out = []
    for i in range(int(len(r) / (2 * N))):
        a = b = 0
        for n in range(2 * N):
            a += r[2 * N * i + n] * math.cos(w * n)
            b += r[2 * N * i + n] * math.sin(w * n)
        out.append(a / N + 1j * b / N)
    return out


def awgn(variance, mean, R):
    out = []
    while len(out) < R:
        radius = math.sqrt(-2 * variance * math.log(1 - random.random()))
        angle = 2 * math.pi * random.random()
        out.append(mean + radius * math.cos(angle))
        out.append(mean + radius * math.sin(angle))
    return out[:R]


def theory_ber(M, esn0):
    if M == 2:
        return norm.sf(math.sqrt(2 * esn0))
    return 4 / math.log2(M) * (1 - 1 / math.sqrt(M)) * norm.sf(math.sqrt(3 / (M - 1) * esn0))


def snr_for_ber(M, N, ber=1e-3):
    db = 0
    while theory_ber(M, 10 ** (db / 10)) > ber:
        db += 0.1
    return round(db + 10 * math.log10(2 / N), 1)


print("16-QAM, N = 20:", snr_for_ber(16, 20))
print(awgn(1, 0, 3))
