import io
import struct
import wave
from contextlib import suppress

import numpy as np
import pytest

from modemlab.errors import UserError
from modemlab.wav import read_wav, write_wav

SIGNAL = np.array([0, 0.5, -0.5, -1, 0.25, 127 / 128])
PCM, FLOAT, ULAW = 1, 3, 7


def chunk(tag, body):
    return tag + struct.pack("<I", len(body)) + body + bytes(len(body) % 2)


def recording(samples=SIGNAL, bits=16, kind=PCM, extensible=False, before=b"", after=b""):
    """A WAV file put together byte by byte. The columns of `samples` are its channels."""
    channels, width = (samples.shape[1] if samples.ndim == 2 else 1), bits // 8
    if kind == FLOAT:
        body = samples.astype(f"<f{width}").tobytes()
    else:
        words = [int(x * 2 ** (bits - 1)) + 128 * (bits == 8) for x in samples.flat]
        body = b"".join(word.to_bytes(width, "little", signed=bits > 8) for word in words)
    tag, frame = 0xFFFE if extensible else kind, channels * width
    header = struct.pack("<HHIIHH", tag, channels, 8000, 8000 * frame, frame, bits)
    if extensible:
        header += struct.pack("<HHII", 22, bits, 0, kind)
        header += bytes.fromhex("00001000800000aa00389b71")
    return chunk(b"RIFF", b"WAVE" + chunk(b"fmt ", header) + before + chunk(b"data", body) + after)


@pytest.mark.parametrize("extensible", [False, True])
@pytest.mark.parametrize(
    ("bits", "kind"), [(8, PCM), (16, PCM), (24, PCM), (32, PCM), (32, FLOAT), (64, FLOAT)]
)
def test_every_format_gives_the_same_samples(bits, kind, extensible):
    samples, rate = read_wav(recording(SIGNAL, bits, kind, extensible))
    assert (samples.tolist(), samples.dtype, rate) == (SIGNAL.tolist(), float, 8000)
    stereo = np.column_stack([SIGNAL, np.full(6, 0.5)])
    samples, _ = read_wav(recording(stereo, bits, kind, extensible))
    assert samples.tolist() == (SIGNAL / 2 + 0.25).tolist()


@pytest.mark.filterwarnings("error")
def test_metadata_is_passed_over_in_silence():
    data = recording(before=chunk(b"bext", b"odd"), after=chunk(b"id3 ", b"title"))
    assert read_wav(data)[0].tolist() == SIGNAL.tolist()


def test_floats_beyond_full_scale_keep_their_shape():
    assert read_wav(recording(4 * SIGNAL, 32, FLOAT))[0].tolist() == SIGNAL.tolist()


@pytest.mark.parametrize("size", [bytes(4), b"\xff" * 4])
def test_a_streamed_header_does_not_know_its_sizes(size):
    data = recording()
    assert read_wav(data[:4] + size + data[8:40] + size + data[44:])[0].tolist() == SIGNAL.tolist()


def test_a_file_cut_inside_a_frame_keeps_its_whole_frames():
    data = recording(np.column_stack([SIGNAL, SIGNAL]), 24)
    assert read_wav(data[:-2])[0].tolist() == SIGNAL[:-1].tolist()


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "not a WAV file"),
        (b"ID3\x04" + bytes(60), "not a WAV file"),
        (recording(bits=8, kind=ULAW), "compressed"),
        (recording()[:30], "damaged"),
        (recording(np.array([np.nan]), 32, FLOAT), "damaged"),
        (recording(np.array([])), "no samples"),
        (recording(np.array([]), after=chunk(b"LIST", b"INFO")), "no samples"),
    ],
)
def test_a_bad_file_is_named_with_its_cause(tmp_path, data, cause):
    (tmp_path / "voice.wav").write_bytes(data)
    with pytest.raises(UserError, match=rf"voice\.wav .*{cause}"):
        read_wav(tmp_path / "voice.wav")


def test_any_damage_gives_samples_or_a_clear_error():
    rng = np.random.default_rng(0)
    for _ in range(500):
        data = bytearray(recording(bits=24, extensible=True))
        data[rng.integers(len(data))] = rng.choice([0, 1, 3, 128, 255])
        with suppress(UserError):
            samples, rate = read_wav(bytes(data))
            assert samples.ndim == 1 and np.abs(samples).max() <= 1 and rate > 0


def test_a_missing_path_is_named(tmp_path):
    with pytest.raises(UserError, match=r"gone\.wav: No such file"):
        read_wav(str(tmp_path / "gone.wav"))
    with pytest.raises(UserError, match=r"out\.wav: No such file"):
        write_wav(tmp_path / "gone" / "out.wav", SIGNAL, 8000)


def test_the_standard_library_reads_what_is_written(tmp_path):
    write_wav(tmp_path / "out.wav", [0, 0.5, -1, 1], 44100.0)
    with wave.open(str(tmp_path / "out.wav")) as file:
        assert file.getparams()[:4] == (1, 2, 44100, 4)
        assert struct.unpack("<4h", file.readframes(4)) == (0, 16384, -32768, 32767)


def test_a_loud_signal_is_scaled_and_not_clipped():
    file = io.BytesIO()
    write_wav(file, 3 * SIGNAL[:, None], 8000)
    assert read_wav(file.getvalue())[0].tolist() == SIGNAL.tolist()


@pytest.mark.parametrize(
    ("samples", "rate"),
    [([1j], 8000), (np.eye(2), 8000), (None, 8000), ([np.nan], 8000), ([0], 0), ([0], 0.5)],
)
def test_nothing_is_written_for_a_bad_signal(tmp_path, samples, rate):
    with pytest.raises(UserError, match="A WAV file takes"):
        write_wav(tmp_path / "out.wav", samples, rate)
    assert not (tmp_path / "out.wav").exists()
