# SPDX-License-Identifier: GPL-2.0-or-later
"""Each output has its own correction, and loudspeakers get plain stereo, under each sound system.

A sound is some tones in one speaker, and one more that names it.
"""

import itertools
import json

import numpy as np
import pytest
import soundfile

import support
from desktop import RATE, WINDOW, Desktop
from machine import CHOSEN_SYSTEMS, SERVERS

AMPLITUDE = 0.03
BINS = np.array([8, 20, 44, 90, 170, 300])
HZ = BINS * RATE / WINDOW
PRESETS = ["film", "game", "music", "night"]
CORRECTIONS = {"jack": support.peak_filter(470, 6, 1), "usb": support.peak_filter(2100, -7, 0.8)}
CORRECTED = [f"{output}-{event}" for output in CORRECTIONS
             for event in [*PRESETS, "again", "rebooted"]]
NAMES = [*CORRECTED, "direct", "stereo", "centre", "switch", "upgraded"]
NAME_BINS = 330 + 4 * np.arange(len(NAMES))


def write_sound(folder, name):
    time = np.arange((11 if name == "switch" else 2) * RATE) / RATE
    bins = np.append(BINS, NAME_BINS[NAMES.index(name)])
    is_stereo = name in ("direct", "stereo")
    samples = np.zeros((len(time), 2 if is_stereo else 6))
    samples[:, 2 * (name == "centre")] = \
        AMPLITUDE * np.sin(2 * np.pi * np.outer(time, bins * RATE / WINDOW)).sum(1)
    soundfile.write(folder / f"{name}.wav", samples, RATE, "PCM_16",
                    format="WAV" if is_stereo else "WAVEX")


@pytest.fixture(scope="module", ids="-".join, params=itertools.product(CHOSEN_SYSTEMS, SERVERS))
def laptop(request, tmp_path_factory):
    desktop = Desktop(tmp_path_factory.mktemp("outputs"), *request.param)
    for name in NAMES:
        write_sound(desktop.folder, name)
    for output, (text, _) in CORRECTIONS.items():
        (desktop.folder / f"{output}.txt").write_text(text)
    desktop.run("outputs.sh")
    return desktop


def blocks_of(laptop, name):
    """The spectra from the first to the last that has the sound's name, as [block, bin, ear]."""
    spectra = laptop.spectra("heard-usb" if name.startswith("usb") else "heard")
    names = spectra[:, NAME_BINS].max(2)
    found = np.flatnonzero((names.argmax(1) == NAMES.index(name))
                           & (names.max(1) > 30 * np.sort(names)[:, -2] + 1e-5))
    assert len(found) > 20, f"{name} was not heard"
    return spectra[found[0]:found[-1] + 1]


def levels_db(laptop, name):
    """As [tone, ear], once any room has filled."""
    blocks = blocks_of(laptop, name)
    return support.db(np.median(blocks[len(blocks) // 2:, BINS], axis=0) / AMPLITUDE)


def curve_db(laptop, pinna, name, preset):
    """What the left ear heard beyond the preset, but for the overall level."""
    curve = levels_db(laptop, name)[:, 0] - support.db(
        support.response(pinna.matrix(preset)[0, 0], RATE, HZ))
    return curve - curve.mean()


@pytest.mark.parametrize("name", CORRECTED)
def test_each_recording_shows_its_own_curve(laptop, pinna, name):
    output, event = name.split("-")
    expected = CORRECTIONS[output][1](HZ)
    error = curve_db(laptop, pinna, name, event if event in PRESETS else "game") \
        - (expected - expected.mean())
    print(f"{laptop.system} {laptop.server} {name}: {np.abs(error).max():.3f} dB")
    assert np.abs(error).max() < 0.3


def test_the_speaker_plays_stereo_as_it_would_without_pinna(laptop):
    assert "plain stereo" in laptop.output("setup")
    direct, through = levels_db(laptop, "direct"), levels_db(laptop, "stereo")
    print(f"{laptop.system} {laptop.server} speaker: {np.abs(through - direct)[:, 0].max():.3f} dB")
    np.testing.assert_allclose(through[:, 0], direct[:, 0], atol=1)
    assert through[:, 1].max() < -50


def test_the_speaker_still_plays_the_dialogue_of_a_film(laptop):
    expected = levels_db(laptop, "direct")[:, :1] - 3
    np.testing.assert_allclose(levels_db(laptop, "centre"), expected.repeat(2, 1), atol=0.3)


def test_no_moment_of_a_switch_is_louder_than_either_side(laptop):
    power, *sides = (np.square(blocks_of(laptop, name)[:, :NAME_BINS[0] - 4]).sum((1, 2))
                     for name in ("switch", "stereo", "jack-again"))
    sides = list(map(np.median, sides))
    for side in sides:
        assert (np.abs(power / side - 1) < 0.05).sum() > 40
    assert power.max() < 1.03 * max(sides)


def test_the_list_tells_jack_from_speaker(laptop):
    rows = {row["kind"]: row for row in json.loads(laptop.output("list"))["outputs"]}
    assert {kind: (row["virtualised"], (row["correction"] or {}).get("name"), row["playing"])
            for kind, row in rows.items()} == {"loudspeakers": (False, None, False),
                                               "headphones": (True, "jack.txt", True),
                                               "other": (True, "usb.txt", False)}


def test_a_setup_of_the_first_release_stays_virtualised(laptop, pinna):
    assert np.abs(curve_db(laptop, pinna, "upgraded", "game")).max() < 0.3
