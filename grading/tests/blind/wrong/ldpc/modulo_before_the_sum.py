"""syndrome: a misplaced bracket takes each product modulo 2, and not their sum."""


def syndrome(H, y):
    return [sum(h * bit % 2 for h, bit in zip(row, y)) for row in H]
