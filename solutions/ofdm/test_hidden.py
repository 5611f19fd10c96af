import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from test_public import expect_close

from modemlab import points
from modemlab.strategies import generators
from modemlab_reference import ofdm

SYSTEMS = ["bank", "ofdm"]
SIZES = st.integers(2, 17)
ROWS = st.integers(1, 4)
SCALES = st.sampled_from([1, 1e-6, 1e6])
EDGES = [(2, 100), (8, 100), (5, 4), (3, 6), (33, 1), (64, 4)]
"""N and the number of symbols. Two of them make P, or the signal's rows, square."""


def signal(rng, n):
    return rng.choice(np.r_[-999:0, 1:1000], n) / 100


def symbols(rng, rows, N):
    return signal(rng, (rows, 2 * N - 2)).view(complex)


def expect_as_reference(student, task, first, *rest):
    expect_close(getattr(student, task)(first, *rest), getattr(ofdm, task)(first, *rest), first)


@points(3)
@pytest.mark.parametrize("system", SYSTEMS)
@given(N=SIZES, rows=ROWS, scale=SCALES, source=generators())
def test_modulate_any(student, system, N, rows, scale, source):
    """{system}_modulate works for any N, and symbols of any size."""
    expect_as_reference(student, f"{system}_modulate", scale * symbols(source, rows, N), N)


@points(1)
@pytest.mark.parametrize("system", SYSTEMS)
def test_modulate_edges(student, system, rng):
    """{system}_modulate sends long blocks, and up to 63 carriers."""
    for N, rows in EDGES:
        expect_as_reference(student, f"{system}_modulate", symbols(rng, rows, N), N)


@points(3)
@pytest.mark.parametrize("system", SYSTEMS)
@given(N=SIZES, rows=ROWS, scale=SCALES, source=generators())
def test_demodulate_any(student, system, N, rows, scale, source):
    """{system}_demodulate takes any signal, noise included, for any N."""
    expect_as_reference(student, f"{system}_demodulate", scale * signal(source, 2 * N * rows), N)


@points(1)
@pytest.mark.parametrize("system", SYSTEMS)
def test_demodulate_edges(student, system, rng):
    """{system}_demodulate receives long blocks, and up to 63 carriers."""
    for N, rows in EDGES:
        expect_as_reference(student, f"{system}_demodulate", signal(rng, 2 * N * rows), N)


@st.composite
def prefixes(draw):
    N = draw(SIZES)
    return N, draw(st.integers(1, 2 * N - 1))


@points(3)
@given(prefixes(), ROWS, SCALES, generators())
def test_add_prefix_any(student, prefix, rows, scale, rng):
    """add_prefix works for any N and G, and any signal."""
    N, G = prefix
    expect_as_reference(student, "add_prefix", scale * signal(rng, 2 * N * rows), N, G)


@points(1)
def test_add_prefix_edges(student, rng):
    """add_prefix takes long blocks, and a prefix as long as the symbol."""
    for N, rows in EDGES:
        for G in (2 * N, 1):
            expect_as_reference(student, "add_prefix", signal(rng, 2 * N * rows), N, G)


@points(3)
@given(prefixes(), ROWS, SCALES, generators())
def test_remove_prefix_any(student, prefix, rows, scale, rng):
    """remove_prefix works for any N and G, also where the channel has spoilt the prefix."""
    N, G = prefix
    expect_as_reference(student, "remove_prefix", scale * signal(rng, (2 * N + G) * rows), N, G)


@points(1)
def test_remove_prefix_edges(student, rng):
    """remove_prefix takes long blocks, and a prefix as long as the symbol."""
    for N, rows in EDGES:
        for G in (2 * N, 1):
            expect_as_reference(student, "remove_prefix", signal(rng, (2 * N + G) * rows), N, G)


def taps(rng, count, N):
    while True:
        h = signal(rng, count) / 10
        if np.abs(ofdm.channel_response(h, N)).min() >= 0.05:
            return h


@points(4)
@given(SIZES, ROWS, SCALES, generators())
def test_equalize_any(student, N, rows, scale, rng):
    """equalize undoes any channel of up to N taps, for any N."""
    h = taps(rng, rng.integers(2, N + 1), N)
    expect_as_reference(student, "equalize", scale * symbols(rng, rows, N), h, N)


@points(2)
def test_equalize_edges(student, rng):
    """equalize undoes a channel as long as the symbol, and one with a deep fade."""
    for N, rows in EDGES:
        expect_as_reference(student, "equalize", symbols(rng, rows, N), taps(rng, 2 * N, N), N)
    for h in ([1, 0, 0.94], [1.0, 1.0], [1.0, -1.0]):  # The last two null an empty carrier.
        expect_as_reference(student, "equalize", symbols(rng, 2, 4), np.array(h), 4)


@points(3)
def test_link_bank(link):
    """link comes within 0.5 dB of the reference with the bank, in noise."""
    link.expect_loss_below(0.5, "the bank in noise")


@points(3)
def test_link_fft(link):
    """link comes within 0.5 dB of the reference with the FFT, in noise."""
    link.expect_loss_below(0.5, "the FFT in noise")


@points(4)
def test_link_two_paths(link):
    """link comes within 0.5 dB of the reference over two paths, with the prefix."""
    link.expect_loss_below(0.5, "two paths with the prefix")
