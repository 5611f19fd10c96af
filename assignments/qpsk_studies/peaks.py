"""Provided: the limits for design_training. The grader uses its own copy of this file."""

_LIMITS = [
    *(5, 5, 8, 9, 10, 10, 13, 13, 17, 17, 18, 20, 25, 25, 25, 26),
    *(29, 32, 34, 36, 37, 40, 41, 41, 45, 50, 50, 52, 53, 53, 58, 61),
    *(65, 65, 65, 68, 73, 74, 80, 80, 82, 85, 85, 89, 90, 97, 98, 100),
    *(101, 104, 106, 109, 113, 116, 117, 122, 125),
]

SQUARED_PEAK_LIMIT = dict(zip(range(16, 129, 2), _LIMITS, strict=True))
"""By the number of bits: the least value of max |R[l]|² that a tenth of random sequences reach.

|R[l]|² is a whole number. Each limit was measured on 30,000 random sequences.
"""
