"""conv_encode: takes K from the first generator and not the largest, which fails when a later
one is longer."""


def conv_encode(u, g=(0o7, 0o5)):
    K = int(g[0]).bit_length()
    register = 0
    out = []
    for bit in u:
        register = (register >> 1) | (int(bit) << (K - 1))
        out += [bin(register & generator).count("1") % 2 for generator in g]
    return out
