from itertools import product

import numpy as np
import pytest
from scipy.special import logsumexp

from modemlab_reference import turbo
from modemlab_reference.theory import antipodal_ber, from_db


def by_enumeration(Ls, Lp, La, add=logsumexp):
    inputs = np.array(list(product((0, 1), repeat=len(Ls))))
    weights = ((0.5 - inputs) @ (Ls + La)) + (0.5 - turbo.rsc_parity(inputs)) @ Lp
    return np.array([add(weights[bit == 0]) - add(weights[bit == 1]) for bit in inputs.T])


def test_the_parity_follows_the_recursion():
    u, a = np.random.default_rng(0).integers(0, 2, 100), [0, 0]
    for bit in u:
        a.append(bit ^ a[-1] ^ a[-2])
    assert np.array_equal(turbo.rsc_parity(u), np.bitwise_xor(a[2:], a[:-2]))


@pytest.mark.parametrize("most", [1, 50])
@pytest.mark.parametrize("n", [1, 2, 3, 10])
def test_bcjr_matches_exhaustive_search(n, most):
    llrs = np.random.default_rng(n).uniform(-most, most, (3, 4, n))
    blocks = llrs.transpose(1, 0, 2)
    assert np.allclose(turbo.bcjr(*llrs), [by_enumeration(*block) for block in blocks])
    max_log = [by_enumeration(*block, np.max) for block in blocks]
    assert np.allclose(turbo.bcjr(*llrs, np.maximum), max_log)


def test_bcjr_is_finite_at_the_extremes():
    assert np.isfinite(turbo.bcjr(*np.random.default_rng(0).choice([-50, 50], (3, 1000)))).all()


def test_turbo_decode_passes_extrinsic_values():
    rng = np.random.default_rng(1)
    (Ls, Lp1, Lp2), perm = rng.normal(size=(3, 7)), np.array([1, 4, 0, 6, 2, 3, 5])
    La = np.zeros(7)
    for iterations in (1, 2, 3):
        first = by_enumeration(Ls, Lp1, La) - Ls - La
        second = by_enumeration(Ls[perm], Lp2, first[perm])[np.argsort(perm)]
        La = second - Ls - first
        assert np.allclose(turbo.turbo_decode(Ls, Lp1, Lp2, perm, iterations), second)


def test_each_iteration_lowers_the_ber():
    rng, variance = np.random.default_rng(2), 3 / (2 * from_db(1.5))
    u, perm = rng.integers(0, 2, (100, 200)), rng.permutation(200)
    x = 1 - 2 * np.array([u, turbo.rsc_parity(u), turbo.rsc_parity(u[:, perm])])
    llrs = 2 * (x + np.sqrt(variance) * rng.normal(size=x.shape)) / variance
    one, two, four = (np.mean((turbo.turbo_decode(*llrs, perm, n) < 0) != u) for n in (1, 2, 4))
    assert 10 * four < antipodal_ber(1.5) > one > two > four


def test_komm_encodes_and_decodes_alike():
    komm = pytest.importorskip("komm")
    recursive = komm.ConvolutionalCode([[0o7, 0o5]], [0o7])
    code = komm.TerminatedConvolutionalCode(recursive, 40, "direct-truncation")
    rng = np.random.default_rng(3)
    u, llrs = rng.integers(0, 2, (5, 40)), rng.normal(0, 3, (5, 80))
    assert np.array_equal(code.encode(u)[:, 0::2], u)
    assert np.array_equal(code.encode(u)[:, 1::2], turbo.rsc_parity(u))
    theirs = komm.BCJRDecoder(code).decode(llrs)
    assert np.allclose(turbo.bcjr(llrs[:, 0::2], llrs[:, 1::2]), theirs)
