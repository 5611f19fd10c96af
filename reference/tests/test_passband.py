import numpy as np

from modemlab_reference.passband import demodulate, modulate, qpsk_ser
from modemlab_reference.theory import antipodal_ber, from_db


def test_the_four_waveforms_when_the_ratio_of_the_times_is_inexact():
    angle = 2 * np.pi * np.arange(7) * 2 / 7
    waves = np.r_[np.cos(angle), np.sin(angle), -np.cos(angle), -np.sin(angle)]
    assert np.allclose(modulate([0, 0, 0, 1, 1, 1, 1, 0], 3.15, 2 / 0.7, 0.7, 0.1), 3 * waves)


def test_a_noisy_link_has_the_bit_and_symbol_error_rates_of_theory():
    rng, symbols, es, ts = np.random.default_rng(1), 50_000, 3.0, 0.5
    bits = rng.integers(0, 2, 2 * symbols)
    r = rng.normal(modulate(bits, es, 0.5, 2, ts), np.sqrt(es / 2 / from_db(1) / (2 * ts)))
    wrong = (demodulate(r, 0.5, 2, ts) != bits).reshape(-1, 2)
    for errors, rate in ((wrong, antipodal_ber(1)), (wrong.any(axis=1), qpsk_ser(1))):
        assert abs(errors.sum() - errors.size * rate) < 4 * np.sqrt(errors.size * rate)
