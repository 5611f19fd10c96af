from itertools import product

import numpy as np
import pytest
from scipy.spatial.distance import pdist

from modemlab_reference import tcm
from modemlab_reference.theory import antipodal_ber, from_db

QAM = np.array([complex(i, q) for i in (-3, -1, 1, 3) for q in (-3, -1, 1, 3)])


def least_distance(points):
    return pdist(np.reshape(points, (len(points), -1)).view(float)).min()


@pytest.mark.parametrize(("points", "squares"), [(tcm.PSK8, [2, 4]), (QAM, [8, 16, 32])])
def test_each_split_gives_the_known_distance(points, squares):
    subsets = [np.random.default_rng(0).permutation(points)]
    for square in squares:
        subsets = [half for subset in subsets for half in tcm.partition(subset)]
        assert np.allclose([least_distance(subset) ** 2 for subset in subsets], square)
        assert np.array_equal(np.sort(np.concatenate(subsets)), np.sort(points))


def test_encode_follows_the_formula():
    bits = np.random.default_rng(0).integers(0, 2, 200)
    u, v = bits[0::2], [*bits[1::2], 0, 0]
    m = [4 * u[n] + 2 * (v[n] ^ v[n - 2]) + v[n - 1] for n in range(100)]
    assert np.allclose(tcm.encode(bits), np.exp(2j * np.pi * np.array(m) / 8))


def test_the_free_distance_is_2():
    terminated = [(*bits, 0, 0, 0, 0) for bits in product((0, 1), repeat=8)]
    assert least_distance(tcm.encode(terminated)) == pytest.approx(2)


@pytest.mark.parametrize("n", [1, 2, 5])
def test_decode_matches_exhaustive_search(n):
    inputs = np.array(list(product((0, 1), repeat=2 * n)))
    y = np.random.default_rng(n).normal(size=(40, 2 * n)).view(complex)
    distances = np.sum(np.abs(tcm.encode(inputs) - y[:, None]) ** 2, axis=2)
    assert np.array_equal(tcm.decode(y), inputs[distances.argmin(axis=1)])


def test_the_ber_lies_between_the_asymptote_and_qpsk():
    rng = np.random.default_rng(1)
    bits = rng.integers(0, 2, (600, 500))
    y = tcm.encode(bits) + rng.normal(size=bits.shape).view(complex) / np.sqrt(4 * from_db(6))
    ber = np.mean((tcm.decode(y) != bits)[:, :-10])
    assert tcm.parallel_branch_ber(6) < ber < antipodal_ber(6) / 4
