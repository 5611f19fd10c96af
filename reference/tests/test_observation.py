import numpy as np
from scipy.signal import welch

from modemlab_reference.observation import add_echo, eye_traces, power_density, pulse_density
from modemlab_reference.psk import qpsk_map

SYMBOLS = qpsk_map(np.random.default_rng(1).integers(0, 2, 40_000))


def test_the_estimate_is_scipys():
    x = SYMBOLS[:3000] + 1j ** np.arange(3000)
    expected = welch(x, 8, detrend=False, return_onesided=False)
    assert np.allclose(power_density(x, 8), np.fft.fftshift(expected, axes=1))


def test_rectangular_pulses_have_the_density_of_theory():
    f, density = power_density(np.repeat(SYMBOLS, 4), 4, size=128)
    assert np.allclose(density, pulse_density(f, np.ones(4), 4), rtol=0.15, atol=0.002)


def test_traces_may_reach_both_ends():
    assert eye_traces(np.arange(7), 2, 2, 2).tolist() == [[0, 1, 2, 3, 4], [2, 3, 4, 5, 6]]


def test_an_echo_is_a_convolution_that_is_cut_short():
    x = SYMBOLS[:6]
    for delay in range(9):
        taps = np.eye(9)[0] + 0.5j * np.eye(9)[delay]
        assert np.allclose(add_echo(x, delay, 0.5j), np.convolve(x, taps)[:6])
