"""rsc_parity: computes the parity after the whole register sequence, so a[n − 2] wraps round to
the end of the block for the first two bits."""


def rsc_parity(u):
    a = [0] * (len(u) + 2)
    for n, bit in enumerate(u):
        a[n] = int(bit) ^ a[n - 1] ^ a[n - 2]
    a = a[: len(u)]
    return [a[n] ^ a[n - 2] for n in range(len(a))]
