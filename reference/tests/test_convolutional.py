from itertools import product

import numpy as np
import pytest

from modemlab_reference import convolutional as cc
from modemlab_reference.theory import antipodal_ber, from_db

CODES = [(0o7, 0o5), (0o3, 0o1), (0o3, 0o7), (0o15, 0o17), (0o13, 0o15, 0o17), (0o171, 0o133)]


def digits(text):
    return [int(digit) for digit in text.replace(" ", "")]


def test_the_worked_word_has_two_nearest_inputs():
    r, inputs = digits("10 10 10 11 11 10 01 11"), np.array(list(product((0, 1), repeat=8)))
    distances = np.sum(cc.encode(inputs) != r, axis=1)
    nearest = inputs[distances == 3].tolist()
    assert distances.min() == 3
    assert nearest == [digits("01001001"), digits("10011100")]
    assert cc.viterbi(r).tolist() in nearest


def test_the_highest_bit_taps_the_newest_input():
    assert cc.encode([1, 0, 0, 0], (0o15, 0o3)).tolist() == digits("10 10 01 11")


@pytest.mark.parametrize("n", [1, 2, 9])
@pytest.mark.parametrize("g", CODES)
def test_viterbi_matches_exhaustive_search(g, n):
    codewords = cc.encode(list(product((0, 1), repeat=n)), g)
    y = np.random.default_rng(n).normal(size=(40, n * len(g)))
    r = y < 0
    hard = np.sum(cc.encode(cc.viterbi(r, g), g) != r, axis=1)
    assert np.array_equal(hard, np.sum(codewords != r[:, None], axis=2).min(axis=1))
    soft = np.sum((1 - 2 * cc.encode(cc.viterbi_soft(y, g), g) - y) ** 2, axis=1)
    assert np.allclose(soft, np.sum((1 - 2 * codewords - y[:, None]) ** 2, axis=2).min(axis=1))


def test_a_batch_is_decoded_as_its_blocks_are():
    y = np.random.default_rng(0).normal(size=(2, 3, 20))
    assert np.array_equal(cc.viterbi_soft(y), [[cc.viterbi_soft(b) for b in row] for row in y])


def test_the_spectrum_follows_the_transfer_function():
    assert cc.bit_spectrum() == {d: (d - 4) * 2 ** (d - 5) for d in range(5, 21)}
    assert cc.bit_spectrum((0o171, 0o133), 12) == {10: 36, 12: 211}
    with pytest.raises(ValueError, match="catastrophic"):
        cc.bit_spectrum((0o6, 0o5), 6)


@pytest.mark.parametrize(("soft", "ebn0_db"), [(True, 4), (False, 6)])
def test_the_union_bound_lies_just_above_the_ber(soft, ebn0_db):
    rng = np.random.default_rng(1)
    u = rng.integers(0, 2, (1000, 500))
    y = 1 - 2 * cc.encode(u) + rng.normal(size=(1000, 1000)) / np.sqrt(from_db(ebn0_db))
    ber = np.mean((cc.viterbi_soft(y if soft else np.sign(y)) != u)[:, :-10])
    bound = (cc.soft_union_bound if soft else cc.hard_union_bound)(ebn0_db)
    assert bound / 3 < ber < bound < antipodal_ber(ebn0_db)


@pytest.mark.parametrize("g", CODES)
def test_komm_encodes_and_decodes_alike(g):
    komm = pytest.importorskip("komm")
    K, rng = cc.constraint_length(g), np.random.default_rng(2)
    mirrored = [int(f"{x:0{K}b}"[::-1], 2) for x in g]  # In komm, bit 0 taps the newest input.
    code = komm.ConvolutionalCode([mirrored])
    code = komm.TerminatedConvolutionalCode(code, 30, "direct-truncation")
    u, y = rng.integers(0, 2, (5, 30)), rng.normal(size=(5, 30 * len(g)))
    assert np.array_equal(cc.encode(u, g), code.encode(u))
    assert np.array_equal(cc.viterbi_soft(y, g), komm.ViterbiDecoder(code, "soft").decode(y))
