"""BCJR and turbo decoding. Write the three functions; README.md explains them."""

import numpy as np


def rsc_parity(u: np.ndarray) -> np.ndarray:
    """Encode from zeros: a[n] = u[n] ⊕ a[n−1] ⊕ a[n−2], and the parity is a[n] ⊕ a[n−2].

    [1, 0, 0, 0, 0] gives [1, 1, 1, 0, 1].
    """
    ### BEGIN SOLUTION
    a1 = a2 = 0
    parity = []
    for bit in u:
        a = bit ^ a1 ^ a2
        parity.append(a ^ a2)
        a1, a2 = a, a1
    return np.array(parity)
    ### END SOLUTION


def bcjr(Ls: np.ndarray, Lp: np.ndarray, La: np.ndarray) -> np.ndarray:
    """Find each input's exact a-posteriori LLR, ln(P(0)/P(1)).

    Ls and Lp are the channel's LLRs of the inputs and the parity bits, and La is the inputs'
    a-priori LLRs. The encoder starts from zeros, and may end in any state.
    """
    ### BEGIN SOLUTION
    # The axes are a[n], a[n−1] and a[n−2]: a branch leads from its last two to its first two.
    # α, β and γ are kept as logarithms.
    a, a1, a2 = np.indices((2, 2, 2))
    u, p = a ^ a1 ^ a2, a ^ a2
    gammas = -np.multiply.outer(np.add(Ls, La), u) - np.multiply.outer(Lp, p)
    alpha = np.array([[0, -np.inf], [-np.inf, -np.inf]])
    paths = np.empty_like(gammas)
    for n, gamma in enumerate(gammas):
        paths[n] = alpha + gamma
        alpha = np.logaddexp.reduce(paths[n], axis=2)
    beta = np.zeros_like(alpha)
    for n in reversed(range(len(gammas))):
        paths[n] += beta[:, :, None]
        beta = np.logaddexp.reduce(gammas[n] + beta[:, :, None])
    zero, one = (np.logaddexp.reduce(paths[:, u == bit], axis=1) for bit in (0, 1))
    return np.asarray(zero - one)
    ### END SOLUTION


def turbo_decode(
    Ls: np.ndarray, Lp1: np.ndarray, Lp2: np.ndarray, perm: np.ndarray, iterations: int
) -> np.ndarray:
    """Run decoder 1 and then decoder 2, `iterations` times, passing extrinsic LLRs.

    The second encoder saw u[perm]. Return decoder 2's a-posteriori LLRs, in the order of u.
    """
    ### BEGIN SOLUTION
    from_second, posterior = np.zeros_like(Ls), np.empty_like(Ls)
    for _ in range(iterations):
        from_first = bcjr(Ls, Lp1, from_second) - Ls - from_second
        posterior[perm] = bcjr(Ls[perm], Lp2, from_first[perm])
        from_second = posterior - Ls - from_first
    return posterior
    ### END SOLUTION
