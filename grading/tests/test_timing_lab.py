"""The timing lab's model solution on recordings, and its handout's signals."""

import numpy as np
import pytest

from helpers import SHARED
from modemlab.wav import read_wav
from modemlab_grading.catalog import BUILT_IN, find_lab
from modemlab_reference.pulses import modulate, pulse

LAB = find_lab("timing", BUILT_IN)
REAL = SHARED / "recordings"
needs_recordings = pytest.mark.skipif(not REAL.is_dir(), reason="the recordings are not here")


def is_english(text):
    words = text.lower().split()
    return all(word.isascii() and word.isprintable() for word in words) and "the" in words


@needs_recordings
@pytest.mark.parametrize(
    ("file", "baud", "ptype", "length"),
    [("pamsig601.wav", 815, "rect", 117), ("pamsig603.wav", 1010, "man", 169)],
)
def test_the_model_finds_the_rate_of_real_recordings_and_decodes_them(file, baud, ptype, length):
    r, Fs = read_wav(REAL / file)
    for module in ("timing", "reference"):
        assert LAB.module(module).estimate_baud(r, Fs, 700, 1300) == pytest.approx(baud, rel=0.002)
    found = LAB.module("decoding").decode(r, Fs)
    assert (found.ptype, len(found.text)) == (ptype, length)
    assert is_english(found.text)


@needs_recordings
@pytest.mark.parametrize("module", ["timing", "reference"])
def test_the_real_orthogonal_recording_is_decoded(module):
    solution = LAB.module(module)
    bits = solution.orthogonal_receiver(*read_wav(REAL / "pamsig605.wav"), 441)
    text = solution.bits_to_text(bits)
    assert len(text) == 272 and is_english(text)


@pytest.mark.parametrize("seed", [b"a" * 32, b"b" * 32, b"c" * 32])
def test_the_model_decodes_personal_recordings(seed):
    personal = LAB.module("personal")
    found = {
        name.removeprefix("recordings/"): LAB.module("decoding").decode(*read_wav(data))
        for name, data in personal.files(seed).items()
    }
    assert {name: one.text for name, one in found.items()} == personal.answers(seed)
    assert {one.ptype for one in found.values()} == {"rect", "man", "rrcf"}
    assert len({one.baud for one in found.values()}) == 3


def test_the_handouts_pulse_is_the_root_raised_cosine():
    taps = LAB.module("signals").rrcf_taps(6, 4)
    assert taps == pytest.approx(pulse(6, "rrcf", [4, 0.5]), abs=1e-4)


@pytest.mark.parametrize("ptype", ["rect", "man", "rrcf"])
def test_the_handouts_signals_have_the_stated_pulse_timing_and_noise(ptype):
    def signal(ebn0_db, matched):
        rng = np.random.default_rng(0)
        return LAB.module("signals").polar(rng, 3000, 16.3, ptype, 0.3, ebn0_db, matched)

    clean = signal(300, False)
    sent = modulate(clean.symbols, np.arange(5000) / clean.sps - 0.3, ptype, [8, 0.5])
    assert np.corrcoef(clean.samples[:5000], sent)[0, 1] > 0.98
    noise = signal(20, True).samples - signal(300, True).samples
    assert np.std(noise) == pytest.approx(np.sqrt(1 / 200), rel=0.05)
