import numpy as np
import pytest

from modemlab_reference.psk import qpsk_demap, qpsk_map
from modemlab_reference.theory import antipodal_ber


def test_simulated_qpsk_agrees_with_theory():
    rng = np.random.default_rng(0)
    bits = rng.integers(0, 2, 400_000)
    noise = rng.standard_normal(len(bits)).view(complex) * np.sqrt(0.25 / 10**0.4)
    assert np.mean(qpsk_demap(qpsk_map(bits) + noise) != bits) == pytest.approx(
        antipodal_ber(4), rel=0.05
    )
