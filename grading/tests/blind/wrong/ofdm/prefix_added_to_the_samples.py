"""add_prefix: joins the prefix and the symbol with +, which adds NumPy arrays element by element
and does not concatenate them."""


def add_prefix(s, N, G):
    out = []
    for start in range(0, len(s), 2 * N):
        symbol = s[start : start + 2 * N]
        out.extend(symbol[2 * N - G :] + symbol)
    return out
