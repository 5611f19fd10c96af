import numpy as np
import pytest

from modemlab_reference.psk import qpsk_demap, qpsk_map
from modemlab_reference.qam import add_noise
from modemlab_reference.theory import antipodal_ber, from_db
from modemlab_reference.tracking import phase_error_ber, track_phase


def test_without_a_phase_error_the_ber_is_that_of_antipodal_signals():
    snrs = np.arange(-5, 13)
    assert np.allclose(phase_error_ber(snrs), antipodal_ber(snrs), rtol=1e-9, atol=0)


@pytest.mark.parametrize("error", [0.3, -1.0, 2.5])
def test_a_turned_link_has_the_ber_of_theory(error):
    rng = np.random.default_rng(1)
    bits = rng.integers(0, 2, 100_000)
    r = add_noise(qpsk_map(bits) * np.exp(1j * error), 0.5 / from_db(3), rng)
    expected = bits.size * phase_error_ber(3, error)
    assert abs(np.sum(qpsk_demap(r) != bits) - expected) < 4 * np.sqrt(expected)


@pytest.mark.parametrize("start", [-3.0, -0.7, 0.0, 1.6, 2.9])
def test_a_drift_is_followed_from_any_phase_at_8_db(start):
    rng = np.random.default_rng(2)
    symbols, phase = qpsk_map(rng.integers(0, 2, 1100)), start + np.linspace(0, np.pi / 4, 550)
    r = add_noise(symbols * np.exp(1j * phase), 0.5 / from_db(8), rng)
    errors = np.angle(np.exp(1j * (track_phase(r, symbols[:50]) - phase)))
    assert np.sqrt(np.mean(errors**2)) < 0.06
