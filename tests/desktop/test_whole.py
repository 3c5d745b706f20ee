# SPDX-License-Identifier: GPL-2.0-or-later
"""Under PipeWire the output is that of pinna render, for PINNA_MINUTES (10) without a gap.

The head hears every direction alike, so that what a turn should give is known.
"""

import json
import os
import re
import struct
import subprocess

import numpy as np
import pytest
import scipy.signal
import soundfile

import support
from desktop import RATE, Desktop
from machine import CHOSEN_SYSTEMS

LOOP = 10 * RATE
REPEATS = round(6 * float(os.environ.get("PINNA_MINUTES", 10)))


def pinna(folder, *words):
    subprocess.run([support.PINNA, *words], cwd=folder, check=True)


def render(folder, samples):
    soundfile.write(folder / "in.wav", samples, RATE, "PCM_16")
    pinna(folder, "render", "--source", "head.pinna", "in.wav", "out.wav")
    return soundfile.read(folder / "out.wav")[0] * 32768


@pytest.fixture(scope="module", params=CHOSEN_SYSTEMS)
def whole(request, tmp_path_factory):
    desktop = Desktop(tmp_path_factory.mktemp("whole"), request.param, "pipewire")
    folder = desktop.folder
    response = np.zeros((2, 64))
    response[:, 16:20] = [[0.3, 0.1, -0.05, 0.02], [0.2, -0.1, 0.05, 0.1]]
    support.write_sofa(folder / "head.sofa", np.tile(response, (72, 1, 1)),
                       support.ring(range(0, 360, 5)))
    pinna(folder, "design", "head.sofa", "--raw", "--drc", "off", "-o", "head.pinna")
    desktop.short = (support.noise(RATE // 5, 2, 0.2, 1) >> 16).astype("<i2")
    desktop.long = (support.noise(LOOP, 6, 0.1, 2) >> 16).astype("<i2")
    desktop.short.tofile(folder / "short.raw")
    desktop.long.tofile(folder / "long.raw")
    (folder / "repeats").write_text(str(REPEATS))
    for number, yaw in enumerate([-60, -10, 25, 80]):
        (folder / f"{number}.packet").write_bytes(struct.pack("<6d", 0, 0, 0, yaw, 0, 0))
    desktop.run("whole.sh")
    desktop.heard = soundfile.read(folder / "heard", dtype="int16")[0]
    return desktop


def find(heard, expected):
    """Where the first tenth of a second of that is, within the first half minute."""
    start = heard[:30 * RATE, 0].astype(float)
    match = scipy.signal.correlate(start, expected[:4800, 0], "valid")
    return np.flatnonzero(match > 0.99 * match.max())[0]


def test_an_alsa_program_wakes_the_link_and_is_heard_whole(whole):
    expected = render(whole.folder, whole.short)
    heard = whole.heard[find(whole.heard, expected):][:len(expected)]
    assert np.abs(heard - expected).max() <= 2


def test_no_frame_is_lost_while_filters_are_loaded_and_a_head_turns(whole):
    expected = render(whole.folder, np.tile(whole.long, (2, 1)))
    heard = whole.heard[find(whole.heard, expected):]
    errors = [np.abs(heard[number * LOOP:][:LOOP] - expected[min(number, 1) * LOOP:][:LOOP]).max()
              for number in range(REPEATS)]
    loads = json.loads(whole.text("status.json"))["loads"]
    updates = int(re.search(r"Updates: (\d+)", whole.text("track.log"))[1])
    print(f"{REPEATS * 10} s, {loads} loads, {updates} turns; error {max(errors):.1f} of 32768")
    assert max(errors) <= 2, errors
    assert loads > REPEATS and updates > 10 * REPEATS
