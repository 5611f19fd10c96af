import math


def Q(x):
    return 0.5 * (1 - math.erf(x / math.sqrt(2)))


def ternary_pam(A, sigma):
    q = Q(A / 2 / sigma)
    correct = ((1 - q) + (1 - 2 * q) + (1 - q)) / 3
    return [A / 2, -A / 2], 1 - correct


def pcm_bandwidth(fs, bits, M):
    return fs * bits / math.log(M, 2) / 2


def qam8_radii(A):
    return [0.7071 * A, 1.366 * A]


def psk_radius(A, M):
    # law of cosines
    return math.sqrt(A**2 / (2 - 2 * math.cos(math.radians(360 / M))))


def qam8_gain_db():
    a, b = qam8_radii(1)
    return round(10 * math.log10(psk_radius(1, 8) ** 2 / ((4 * a**2 + 4 * b**2) / 8)), 2)


def raised_cosine(f, T, alpha):
    if abs(f) <= (1 - alpha) / (2 * T):
        return T
    if abs(f) >= (1 + alpha) / (2 * T):
        return 0
    return T / 2 * (1 + math.cos(math.pi * T / alpha * (abs(f) - (1 - alpha) / (2 * T))))


def dsb_psd(f, Rb, alpha, fc):
    T = 1 / Rb
    for i in range(len(f)):
        upper = raised_cosine(f[i] - fc, T, alpha) ** 2
        lower = raised_cosine(f[i] + fc, T, alpha) ** 2
        f[i] = (upper + lower) / (4 * T)
    return f


def optimum_filter(f, fc, W):
    G = []
    for x in f:
        if abs(x) > W:
            G.append(0)
        else:
            C = 1 / (1 + 1j * x / fc)
            G.append(math.sqrt(1 / (2 * W) / abs(C)))
    return G


def decoded_bits():
    return [1, 0, 0, 1, 1, 1, 0, 0]


print(ternary_pam(2, 1), qam8_gain_db())
