# SPDX-License-Identifier: GPL-2.0-or-later
"""Exported filters, in Pinna and in ffmpeg."""

import os
import signal
import subprocess

import numpy as np
import pytest
import soundfile

from speakers import HESUVI, tracks_of
from support import convolve, noise, rms_db

FULL_RANGE = [0, 1, 2, 4, 5, 6, 7]

# As in docs/reference/export.md.
HEADPHONE = ("[1:a]pan=hexadecagonal|c0=c0|c1=c1|c2=c8|c3=c7|c4=c6|c5=c13|c6=c6|c7=c13"
             "|c8=c4|c9=c5|c10=c12|c11=c11|c12=c2|c13=c3|c14=c10|c15=c9[h];"
             "[0:a][h]headphone=map=FL|FR|FC|LFE|BL|BR|SL|SR:hrir=multich")


def without_lfe():
    samples = noise(12000, 8, peak=0.02)
    samples[:, 3] = 0
    soundfile.write("in.flac", samples, 48000, "PCM_24")
    return soundfile.read("in.flac")[0]


def ffmpeg(*args):
    subprocess.run(["ffmpeg", "-v", "error", "-nostdin", "-i", "in.flac", *map(str, args),
                    "-c:a", "pcm_f32le", "ffmpeg.wav"], check=True, timeout=120)
    return soundfile.read("ffmpeg.wav")[0]


def difference_db(found, expected):
    """What is left after the best constant gain."""
    frames = min(len(found), len(expected))
    found, expected = found[:frames], expected[:frames]
    assert frames >= 12000
    gain = np.sum(found * expected) / np.sum(found**2)
    left = rms_db(gain * found - expected) - rms_db(expected)
    print(f"{left:.1f} dB")
    return left


def test_render_agrees_with_ffmpeg_on_a_real_room(pinna, real_data):
    path = real_data / "filters" / "hesuvi.wav"
    ours = pinna.render(without_lfe(), "--source", path, "--raw", "--no-dynamics")
    assert difference_db(ffmpeg("-i", path, "-filter_complex", HEADPHONE), ours) < -100


@pytest.mark.parametrize("kind", ["hesuvi", "sofa"])
@pytest.mark.parametrize("options", [["--raw"], []], ids=["raw", "default"])
def test_an_export_serves_in_ffmpeg_and_as_a_source(pinna, kind, options):
    matrix = pinna.matrix(*options, "--layout", "7.1")
    pinna("export", *options, "--as", kind, "-o", "out")
    assert np.abs(pinna.matrix("out", "--raw") - matrix)[FULL_RANGE].max() < 1e-7
    expected = convolve(without_lfe(), matrix)
    if kind == "sofa":
        found = ffmpeg("-af", "sofalizer=sofa=out:normalize=0")
    else:
        found = ffmpeg("-i", "out", "-filter_complex", HEADPHONE)
    assert difference_db(found, expected) < -100


def test_hesuvi_comes_back_track_for_track(pinna):
    soundfile.write("in.wav", tracks_of(HESUVI), 44100, "FLOAT")
    pinna("export", "in.wav", "--raw", "--rate", "44100", "--as", "hesuvi", "-o", "out.wav")
    tracks, rate = soundfile.read("out.wav")
    assert rate == 44100 and np.abs(tracks - tracks_of(HESUVI)).max() < 1e-7


def test_hesuvi_always_has_seven_speakers(pinna):
    notes = pinna("export", "--raw", "--layout", "5.1", "--as", "hesuvi", "-o", "out.wav").stderr
    tracks = soundfile.read("out.wav")[0]
    assert "BL from SL" in notes and np.array_equal(tracks[:, 2:4], tracks[:, 4:6])


def test_sofa_goes_to_a_pipe_and_leaves_no_draft(pinna, tmp_path):
    environment = {**os.environ, "TMPDIR": str(tmp_path)}
    before = set(os.listdir())
    piped = pinna("export", "--raw", "--as", "sofa", "-o", "-", text=False, env=environment)
    pinna.error("export", "--raw", "--as", "sofa", "-o", "no/such.sofa", env=environment)
    assert piped.stdout.startswith(b"\x89HDF") and set(os.listdir()) == before


def test_sofa_under_a_parent_that_ignores_its_children(pinna):
    pinna("export", "--raw", "--as", "sofa", "-o", "out.sofa",
          preexec_fn=lambda: signal.signal(signal.SIGCHLD, signal.SIG_IGN))
    assert os.path.getsize("out.sofa") > 1000
