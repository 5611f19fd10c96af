"""The pam lab: its provided code, and what its audit does not try."""

from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pytest
from numpy.testing import assert_allclose

from helpers import QUICK, graded
from modemlab.errors import UserError
from modemlab_grading.audit.deep_cases import DeepCase, run_trial
from modemlab_grading.audit.deep_summary import MOST_MEMORY
from modemlab_grading.catalog import BUILT_IN, find_lab

PAM = find_lab("pam", BUILT_IN)
comsig, showfun, wavfun = map(PAM.module, ("comsig", "showfun", "wavfun"))
TONE = comsig.sigWave(0.5 * np.sin(2 * np.pi * np.arange(-25, 975) / 10), 1000, -0.025)


@pytest.fixture(autouse=True)
def no_windows(monkeypatch):
    plt.switch_backend("agg")
    monkeypatch.setattr(plt, "show", lambda: None)
    yield
    plt.close("all")


def curve(figure, panel=0):
    return dict(figure.axes[panel].lines[0].get_xydata().tolist())


def test_waveforms_and_sequences_keep_their_axes():
    wave = comsig.sigWave([1, -2], 4, 1).scale(2).normalized()
    assert (wave.signal().tolist(), wave.timeAxis().tolist()) == ([0.5, -1], [1, 1.25])
    assert (wave.get_tlen(), wave.get_tend(), wave.get_avgpwr()) == (0.5, 1.25, 0.625)
    assert (wave.pwrx(3).signal()[1], wave.apwrx(3).signal()[1]) == (-1, 1)
    polar = comsig.sigSequ([0, 1], 50, -3).copy().scale_and_offset(2, -1)
    assert (polar.signal().tolist(), polar.indexAxis().tolist()) == ([-1, 1], [-3, -2])


def test_a_waveform_survives_a_wav_file(tmp_path):
    wavfun.wavwrite(TONE, tmp_path / "tone.wav")
    back = wavfun.wavread(tmp_path / "tone.wav")
    assert back.get_Fs() == 1000
    assert_allclose(back.signal(), TONE.signal(), atol=2**-15)


def test_showft_gives_a_sine_its_lines_whatever_t0_is():
    figure = showfun.showft(TONE, [-200, 200, 0.01])
    assert [curve(figure)[f] for f in (-100, 50, 100)] == pytest.approx([0.25, 0, 0.25])
    assert [curve(figure, 1)[f] for f in (-100, 50, 100)] == pytest.approx([90, 0, -90])
    with pytest.raises(UserError, match="Widen the band"):
        showfun.showft(TONE, [200, 100, 0])


def test_showpsd_adds_up_to_the_power():
    figure = showfun.showpsd(TONE, [0, 200, 0], 100)
    assert 10 * sum(curve(figure).values()) == pytest.approx(TONE.get_avgpwr() / 2)
    assert "50.0 %" in figure.axes[0].get_title()
    in_db = curve(showfun.showpsd(TONE, [0, 200, -60], 100))
    assert (in_db[100], in_db[50]) == (0, -60)


def test_showeye_starts_its_traces_at_the_symbol_times():
    (ax,) = showfun.showeye(TONE, 100, 7, [0.2, 1, -2, 2]).axes
    assert (len(ax.lines), ax.get_ylim()) == (7, (-2, 2))
    for t, r in (line.get_data() for line in ax.lines):
        assert_allclose(t, np.linspace(0.2, 1.2, 11))
        assert_allclose(r, 0.5 * np.sin(2 * np.pi * t), atol=1e-9)
    with pytest.raises(UserError, match="longer"):
        showfun.showeye(TONE, 1)


def score(task, file, code):
    options = replace(QUICK, only=frozenset([task]))
    return graded({file: code}, options, PAM).tasks[task].score


@pytest.mark.slow
@pytest.mark.parametrize(
    "result", ["x", "x.scale(0)", "x.signal()", "comsig.sigWave('text', None, [])"]
)
def test_a_right_order_around_no_filtering_earns_nothing(result):
    code = (
        "import comsig\n"
        "def trapfilt(x, fL, k, alfa):\n"
        f"    return {result}, 2 * round(x.get_Fs() * k / 2 / fL)\n"
    )
    assert score("trapfilt", "filtfun.py", code) == 0


@pytest.mark.slow
def test_one_pulse_alone_earns_its_share():
    code = (
        "def pampt(sps, ptype, pparms=[]):\n"
        "    if ptype == 'rect':\n"
        "        return [1] * sps\n"
        "    raise NotImplementedError\n"
    )
    assert 2 < score("pampt", "ptfun.py", code) < 4


@pytest.mark.slow
@pytest.mark.parametrize("place", ["alpha / 2", "1 / alpha", "alpha / 4"])
def test_a_special_case_at_the_wrong_place_loses_points(place):
    right = "        return np.asarray(np.sinc(x) * taper)\n"
    special = f"        taper[np.abs(x) == ({place} if alpha else -1)] = np.pi / 4\n"
    model = (PAM.secret / "ptfun.py").read_text("utf-8")
    assert 22 < score("pampt", "ptfun.py", model.replace(right, special + right)) < 24


def test_remembering_the_public_examples_earns_little():
    assert run_trial(DeepCase(PAM, "memory")).value < MOST_MEMORY
