"""The public checks. Run them with `pytest`, or one task's with `pytest -k equalize`."""

from typing import NamedTuple

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from modemlab import expect, points
from modemlab.strategies import decimals

# Worked values: (N, k, a symbol on carrier k, the bank's samples, the FFT's samples).
H, D = 3**0.5 / 2, 0.5**0.5
WORKED = [
    (2, 1, 2, [2, 0, -2, 0], [1, 0, -1, 0]),
    (2, 1, 2j, [0, 2, 0, -2], [0, -1, 0, 1]),
    (3, 1, 6, [6, 3, -3, -6, -3, 3], [2, 1, -1, -2, -1, 1]),
    (3, 1, 3j, [0, 3 * H, 3 * H, 0, -3 * H, -3 * H], [0, -H, -H, 0, H, H]),
    (3, 2, 6, [6, -3, -3, 6, -3, -3], [2, -1, -1, 2, -1, -1]),
    (3, 2, 3j, [0, 3 * H, -3 * H, 0, 3 * H, -3 * H], [0, -H, H, 0, -H, H]),
    (4, 1, 4j, [0, 4 * D, 4, 4 * D, 0, -4 * D, -4, -4 * D], [0, -D, -1, -D, 0, D, 1, D]),
    (4, 2, 4, [4, 0, -4, 0, 4, 0, -4, 0], [1, 0, -1, 0, 1, 0, -1, 0]),
    (4, 3, 4, [4, -4 * D, 0, 4 * D, -4, 4 * D, 0, -4 * D], [1, -D, 0, D, -1, D, 0, -D]),
]
VALUES = decimals(-9, 9, 0.5).filter(bool)


class Block(NamedTuple):
    P: np.ndarray
    N: int
    bank: np.ndarray
    fft: np.ndarray


@st.composite
def blocks(draw, real=False):
    """Both systems are linear, so the worked cases may be scaled and added."""
    N, rows = draw(st.integers(2, 4)), 1 if real else draw(st.integers(1, 3))
    P, signals = np.zeros((rows, N - 1), dtype=complex), np.zeros((2, rows, 2 * N))
    for row in range(rows):
        for size, k, symbol, *samples in WORKED:
            if size == N and not (real and symbol.imag):
                weight = draw(VALUES)
                P[row, k - 1] += weight * symbol
                signals[:, row] += weight * np.array(samples)
    return Block(P, N, *signals.reshape(2, -1))


def expect_close(result, expected, argument):
    largest = max(np.abs(expected).max(), np.abs(argument).max())
    expect(result).to_be_close(expected, atol=1e-5 * largest)


@points(1)
@given(blocks(real=True))
def test_bank_modulate_cosines(student, block):
    """bank_modulate adds up the cosines of one row of real symbols."""
    expect_close(student.bank_modulate(block.P, block.N), block.bank, block.P)


@points(2)
@given(blocks())
def test_bank_modulate_rows(student, block):
    """bank_modulate sends complex symbols, row after row."""
    expect_close(student.bank_modulate(block.P, block.N), block.bank, block.P)


@points(1)
@given(blocks(real=True))
def test_bank_demodulate_cosines(student, block):
    """bank_demodulate recovers one row of real symbols."""
    expect_close(student.bank_demodulate(block.bank, block.N), block.P, block.bank)


@points(2)
@given(blocks())
def test_bank_demodulate_rows(student, block):
    """bank_demodulate recovers complex symbols, row after row."""
    expect_close(student.bank_demodulate(block.bank, block.N), block.P, block.bank)


@points(1)
@given(blocks(real=True))
def test_ofdm_modulate_cosines(student, block):
    """ofdm_modulate transforms one row of real symbols."""
    expect_close(student.ofdm_modulate(block.P, block.N), block.fft, block.P)


@points(2)
@given(blocks())
def test_ofdm_modulate_rows(student, block):
    """ofdm_modulate turns complex symbols into a real signal, row after row."""
    expect_close(student.ofdm_modulate(block.P, block.N), block.fft, block.P)


@points(1)
@given(blocks(real=True))
def test_ofdm_demodulate_cosines(student, block):
    """ofdm_demodulate recovers one row of real symbols."""
    expect_close(student.ofdm_demodulate(block.fft, block.N), block.P, block.fft)


@points(2)
@given(blocks())
def test_ofdm_demodulate_rows(student, block):
    """ofdm_demodulate recovers complex symbols, row after row."""
    expect_close(student.ofdm_demodulate(block.fft, block.N), block.P, block.fft)


class Frame(NamedTuple):
    bare: np.ndarray
    prefixed: np.ndarray
    N: int
    G: int


@st.composite
def frames(draw, least=1, most=1):
    """Symbols that are put together from a head and a tail of G samples."""
    N = draw(st.integers(2, 5))
    G = draw(st.integers(1, 2 * N - 1))
    bare, prefixed, first = [], [], draw(st.integers(1, 99))
    for _ in range(draw(st.integers(least, most))):
        head = [first + n for n in range(2 * N - G)]
        tail = [head[-1] + 1 + n for n in range(G)]
        bare, prefixed, first = bare + head + tail, prefixed + tail + head + tail, tail[-1] + 1
    return Frame(np.array(bare) / 10, np.array(prefixed) / 10, N, G)


@points(2)
@given(frames())
def test_add_prefix_one(student, frame):
    """add_prefix puts a symbol's last G samples before it."""
    expect_close(student.add_prefix(frame.bare, frame.N, frame.G), frame.prefixed, frame.bare)


@points(3)
@given(frames(2, 3))
def test_add_prefix_each(student, frame):
    """add_prefix gives each symbol its own prefix."""
    expect_close(student.add_prefix(frame.bare, frame.N, frame.G), frame.prefixed, frame.bare)


@points(2)
@given(frames(1, 3))
def test_add_prefix_none(student, frame):
    """add_prefix adds nothing for G = 0."""
    expect_close(student.add_prefix(frame.bare, frame.N, 0), frame.bare, frame.bare)


@points(2)
@given(frames())
def test_remove_prefix_one(student, frame):
    """remove_prefix drops the G samples before a symbol."""
    expect_close(student.remove_prefix(frame.prefixed, frame.N, frame.G), frame.bare, frame.bare)


@points(3)
@given(frames(2, 3))
def test_remove_prefix_each(student, frame):
    """remove_prefix drops the prefix of each symbol."""
    expect_close(student.remove_prefix(frame.prefixed, frame.N, frame.G), frame.bare, frame.bare)


@points(1)
@given(frames(1, 3))
def test_remove_prefix_none(student, frame):
    """remove_prefix drops nothing for G = 0."""
    expect_close(student.remove_prefix(frame.bare, frame.N, 0), frame.bare, frame.bare)


# Worked values: the taps, and H[k] for the carriers 1 to N − 1.
CHANNELS = [
    ([1, 0.5], [1 - 0.5j]),
    ([0, 1], [0.5 - H * 1j, -0.5 - H * 1j]),
    ([1, 0, 0, 0.5], [0.5, 1.5]),
    ([1, 0, 0.5], [1 - 0.5j, 0.5, 1 + 0.5j]),
    ([2, 1], [2 + D - D * 1j, 2 - 1j, 2 - D - D * 1j]),
]


@st.composite
def symbols(draw, N):
    size = 2 * (N - 1) * draw(st.integers(1, 3))
    parts = draw(st.lists(VALUES, min_size=size, max_size=size))
    return np.array(parts).view(complex).reshape(-1, N - 1)


@st.composite
def channels(draw):
    h, response = draw(st.sampled_from(CHANNELS))
    return np.array(h, dtype=float), np.array(response), draw(symbols(len(response) + 1))


@points(1)
@given(st.integers(2, 4).flatmap(symbols), st.sampled_from([2.0, -1.0, 0.5, -4.0]))
def test_equalize_one_tap(student, P, gain):
    """equalize undoes a channel of one tap."""
    expect_close(student.equalize(gain * P, np.array([gain]), P.shape[1] + 1), P, gain * P)


@points(3)
@given(channels())
def test_equalize_echo(student, channel):
    """equalize undoes an echo, carrier by carrier."""
    h, response, P = channel
    expect_close(student.equalize(response * P, h, P.shape[1] + 1), P, response * P)
