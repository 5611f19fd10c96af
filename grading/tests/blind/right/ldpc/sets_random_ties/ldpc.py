"""Sets on the Tanner graph, bools for bits, and one of the worst bits flipped at random."""

import random
from collections import defaultdict


def tanner_edges(H):
    return [(i, j) for j in range(len(H[0])) for i in range(len(H)) if H[i][j]]


def syndrome(H, y):
    return [bool(sum(bit for tap, bit in zip(row, y) if tap) % 2) for row in H]


def bit_flip(H, r, max_iter=20):
    checks = defaultdict(set)
    for check, bit in tanner_edges(H):
        checks[bit].add(check)
    word = [bool(bit) for bit in r]
    failed = {i for i, fails in enumerate(syndrome(H, r)) if fails}
    rounds = 0
    while failed and rounds < max_iter:
        counts = {bit: len(own & failed) for bit, own in checks.items()}
        most = max(counts.values())
        worst = random.choice([bit for bit in counts if counts[bit] == most])
        word[worst] = not word[worst]
        failed ^= checks[worst]
        rounds += 1
    return word, not failed
