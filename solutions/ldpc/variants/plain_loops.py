"""Lists and loops. Each round flips the last of the tied bits."""


def tanner_edges(H):
    edges = []
    for bit in range(len(H[0])):
        for check in range(len(H)):
            if H[check][bit] == 1:
                edges.append([check, bit])
    return edges


def syndrome(H, y):
    s = []
    for row in H:
        total = 0
        for h, bit in zip(row, y):
            total += h * bit
        s.append(total % 2)
    return s


def bit_flip(H, r, max_iter=20):
    edges = tanner_edges(H)
    word = [int(bit) for bit in r]
    rounds = 0
    while True:
        failed = [0] * len(H)
        for check, bit in edges:
            failed[check] ^= word[bit]
        if sum(failed) == 0:
            return word, True
        if rounds == max_iter:
            return word, False
        counts = [0] * len(word)
        for check, bit in edges:
            counts[bit] += failed[check]
        worst = 0
        for bit in range(len(word)):
            if counts[bit] >= counts[worst]:
                worst = bit
        word[worst] = 1 - word[worst]
        rounds += 1
