from itertools import product

import numpy as np
import pytest

from modemlab_reference import ldpc

H = np.array([[1, 1, 0, 1, 0, 0], [0, 1, 1, 0, 1, 0], [1, 0, 0, 0, 1, 1], [0, 0, 1, 1, 0, 1]])
RULES = [ldpc.first_worst, ldpc.all_worst, ldpc.majority]
WORDS = np.array(list(product((0, 1), repeat=6)))
CODEWORDS = WORDS[~ldpc.syndrome(H, WORDS).any(axis=1)]


def test_the_worked_code_has_eight_codewords_at_distance_3():
    assert len(CODEWORDS) == 8
    assert CODEWORDS[1:].sum(axis=1).min() == 3
    spanned = np.array(list(product((0, 1), repeat=3))) @ ldpc.code_basis(H) % 2
    assert sorted(spanned.tolist()) == CODEWORDS.tolist()


def test_the_edges_are_the_ones():
    assert np.array_equal(ldpc.tanner_edges(H), np.argwhere(H))


@pytest.mark.parametrize("rule", RULES)
def test_every_rule_corrects_every_single_error(rule):
    assert ldpc.bit_flip(H, [1, 0, 1, 0, 1, 1], rule=rule)[0].tolist() == [0, 0, 1, 0, 1, 1]
    decoded, success = ldpc.bit_flip(H, CODEWORDS[:, None] ^ np.eye(7, 6, dtype=int), 1, rule)
    assert success.all()
    assert np.all(decoded == CODEWORDS[:, None])


@pytest.mark.parametrize("rounds", [0, 1, 2, 5])
@pytest.mark.parametrize("rule", RULES)
def test_each_rule_leaves_a_permitted_word(rule, rounds):
    irregular = np.vstack([H, [1, 1, 1, 0, 0, 0]])
    for r, word, success in zip(WORDS, *ldpc.bit_flip(irregular, WORDS, rounds, rule), strict=True):
        assert word.tolist() in ldpc.permitted_words(irregular, r, rounds).tolist()
        assert success == (not np.any(irregular @ word % 2))


def test_only_the_rules_are_permitted():
    # Bits 0 and 1 tie with two failed checks each, and bit 2 has a majority with one of one.
    checks = [[1, 1, 0], [1, 1, 0], [0, 0, 1]]
    permitted = ldpc.permitted_words(checks, [1, 0, 1], 1).tolist()
    assert permitted == [[0, 0, 1], [0, 1, 0], [0, 1, 1], [1, 1, 1]]


def test_komm_finds_the_same_code():
    code = pytest.importorskip("komm").BlockCode(check_matrix=H[:3])  # The last row is their sum.
    assert sorted(code.codewords().tolist()) == CODEWORDS.tolist()
    assert np.array_equal(code.check(WORDS), ldpc.syndrome(H[:3], WORDS))
