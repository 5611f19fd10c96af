"""Each student's recordings: three texts, each with a pulse and a baud rate of its own."""

import hashlib
import io

import numpy as np

from modemlab.wav import write_wav
from modemlab_reference.pulses import modulate
from modemlab_reference.theory import from_db

PART = "recordings"
NAMES = ("recording1.wav", "recording2.wav", "recording3.wav")
FS = 16000
LO, HI = 700, 1300
PULSES: dict[str, list[float]] = {"rect": [], "man": [], "rrcf": [5, 0.5]}
EBN0_DB = 18
"""A bit is wrong with a probability of 1e-29."""
SENTENCES = 4

# Any change to the words or to their order changes the answers of every released recording.
ADJECTIVES = (
    "amber brisk clever dusty eager faint gentle hollow idle jolly keen lonely muddy noisy odd "
    "patient"
)
NOUNS = (
    "antenna badger courier dolphin engine falcon glacier harbour island juggler kettle lantern "
    "magnet otter pilot radio"
)
VERBS = (
    "admires blames calls delays echoes follows greets hears ignores joins mimics outruns paints "
    "repairs signals wakes"
)


def answers(seed: bytes) -> dict[str, str]:
    """Words are picked by a hash, which no new version of NumPy or Python can change."""
    slots = [words.split() for words in (ADJECTIVES, NOUNS, VERBS, ADJECTIVES, NOUNS)]

    def sentence(place: str) -> str:
        picks = hashlib.sha256(seed + place.encode()).digest()
        words = [slot[pick % len(slot)] for slot, pick in zip(slots, picks, strict=False)]
        return "The {} {} {} the {} {}.".format(*words)

    return {name: " ".join(sentence(f"{name}{n}") for n in range(SENTENCES)) for name in NAMES}


def record(text: str, ptype: str, rng: np.random.Generator) -> bytes:
    bits = np.unpackbits(np.frombuffer(text.encode("ascii"), np.uint8), bitorder="little")
    sps = FS / rng.uniform(1.03 * LO, HI / 1.03)
    t = np.arange(np.ceil(len(bits) * sps)) / sps - 0.5
    sent = modulate(2.0 * bits - 1, t, ptype, PULSES[ptype])
    r = sent + rng.normal(0, np.sqrt(sps / 2 / from_db(EBN0_DB)), len(t))
    file = io.BytesIO()
    write_wav(file, 0.9 * r / np.max(np.abs(r)), FS)
    return file.getvalue()


def files(seed: bytes) -> dict[str, bytes]:
    rng = np.random.default_rng(list(seed))
    texts, ptypes = answers(seed).items(), rng.permutation(list(PULSES))
    return {
        f"recordings/{name}": record(text, ptype, rng)
        for (name, text), ptype in zip(texts, ptypes, strict=True)
    }
