# SPDX-License-Identifier: GPL-2.0-or-later
"""Under PipeWire: 7.1.4, and stereo beside 5.1.

The filter is loaded with --dialogue, which gives stereo other gains than the front pair has.
"""

import json

import numpy as np
import pytest
import soundfile

import support
from desktop import AMPLITUDE, GAINS, RATE, WAV_51, WAV_71, Desktop
from machine import CHOSEN_SYSTEMS

HEIGHTS = {"TFL": (0.9, 0.7), "TFR": (0.7, 0.9), "TBL": (0.3, 0.15), "TBR": (0.15, 0.3)}
MIDDLE = 10 ** (-6 / 20)
MID, SIDE = (np.array(GAINS["FL"]) + sign * np.array(GAINS["FR"]) for sign in (1, -1))
PLAYED = {**GAINS, **HEIGHTS, "FC": MIDDLE * np.array(GAINS["FC"]),
          "left": (MIDDLE * MID + SIDE) / 2, "right": (MIDDLE * MID - SIDE) / 2}
STEREO = ["left", "right"]


def split(desktop, name):
    """Makes a sound of eight channels two files, which only together are heard as it."""
    desktop.add_sound(name, WAV_51 + STEREO, seconds=12)
    tones = soundfile.read(desktop.folder / f"{name}.wav")[0]
    soundfile.write(desktop.folder / f"{name}-5.1.wav", tones[:, :6], RATE, format="WAVEX")
    soundfile.write(desktop.folder / f"{name}-stereo.wav", tones[:, 6:], RATE)


@pytest.fixture(scope="module", params=CHOSEN_SYSTEMS)
def played(request, tmp_path_factory):
    desktop = Desktop(tmp_path_factory.mktemp("channels"), request.param, "pipewire")
    matrix = np.zeros((12, 2, 16))
    matrix[:, :, 0] = list({**GAINS, **HEIGHTS}.values())
    support.write_matrix(desktop.folder / "heights.wav", matrix, [*GAINS, *HEIGHTS])
    desktop.add_sound("twelve", WAV_71 + list(HEIGHTS), seconds=3)
    desktop.add_sound("ten", WAV_51 + list(HEIGHTS), seconds=3)
    desktop.add_sound("alsa", "FL FR BL BR FC LFE SL SR".split() + list(HEIGHTS), seconds=3)
    desktop.add_sound("alone", STEREO, seconds=3)
    split(desktop, "stereo-first")
    split(desktop, "film-first")
    desktop.run("channels.sh")
    return desktop


def expected_db(played, name):
    return support.db([PLAYED[speaker] for speaker in played.sounds[name][0]])


@pytest.mark.parametrize("name", ["twelve", "ten", "alsa", "alone"])
def test_each_channel_arrives_from_its_own_direction(played, name):
    np.testing.assert_allclose(played.levels_db(name), expected_db(played, name), atol=0.5)


@pytest.mark.parametrize("name", ["stereo-first", "film-first"])
def test_stereo_beside_a_film_keeps_its_own_filter(played, name):
    tones = played.spectra("heard")[:, played.sounds[name][1]] / AMPLITUDE
    both = tones[(tones.max(axis=2) > 0.1).all(axis=1)]
    right = np.abs(support.db(both) - expected_db(played, name)).max(axis=(1, 2)) < 0.5
    print(f"{played.system} {name}: {right.sum()} of {len(both)} blocks")
    assert len(both) > 50 and right.mean() > 0.9


def test_no_further_output_shows_and_the_tap_goes(played):
    assert played.output("sinks").lower().count("pinna") == 1
    assert "pinna.stereo" not in played.output("sources") + played.output("inputs")
    assert "pinna.stereo" in played.output("nodes.mixed")
    assert "pinna.stereo" not in played.output("nodes.after")
    assert int(played.text("idle.wakeups")) == 0


def test_the_status_names_the_speakers(played):
    loaded = json.loads(played.output("status"))["filter"]
    assert loaded["layout"] == "7.1.4" and loaded["stereo_inputs"]
    assert loaded["inputs"] == [*GAINS, *HEIGHTS]
