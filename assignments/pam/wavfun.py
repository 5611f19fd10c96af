"""Provided: waveforms to and from WAV files."""

from os import PathLike

from comsig import sigWave

from modemlab.wav import read_wav, write_wav


def wavread(path: str | PathLike[str]) -> sigWave:
    """A recording as one channel between −1 and 1, starting at t = 0."""
    return sigWave(*read_wav(path))


def wavwrite(sig_xt: sigWave, path: str | PathLike[str]) -> None:
    """Save 16-bit samples. A waveform beyond ±1 is scaled down to fit, and t0 is not kept."""
    write_wav(path, sig_xt.signal(), sig_xt.get_Fs())
