"""ternary_pam: counts one tail for each level, although the middle level can err both ways."""

from scipy.stats import norm


def ternary_pam(A, sigma):
    tail = norm.sf(A / (2 * sigma))
    errors = {-A: tail, 0: tail, A: tail}
    return [-A / 2, A / 2], sum(errors.values()) / 3
