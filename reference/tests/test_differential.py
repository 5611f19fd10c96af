import numpy as np
import pytest

from modemlab_reference.differential import dqpsk_ber, dqpsk_demap, dqpsk_map
from modemlab_reference.qam import add_noise
from modemlab_reference.theory import antipodal_ber, from_db


@pytest.mark.parametrize("ebn0_db", [0, 6])
def test_a_rotated_noisy_link_has_the_ber_of_theory(ebn0_db):
    rng = np.random.default_rng(1)
    bits = rng.integers(0, 2, 200_000)
    r = add_noise(dqpsk_map(bits) * np.exp(2j), 0.5 / from_db(ebn0_db), rng)
    expected = bits.size * dqpsk_ber(ebn0_db)
    assert abs(np.sum(dqpsk_demap(r) != bits) - expected) < 5 * np.sqrt(expected)


def test_differential_detection_costs_a_little_over_two_decibels():
    assert dqpsk_ber(12.0) < antipodal_ber(9.6) < dqpsk_ber(11.8)
