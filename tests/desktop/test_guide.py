# SPDX-License-Identifier: GPL-2.0-or-later
"""A new user types the guide's commands, and gets a film in lip sync, fitted to them."""

import json
import shutil
import subprocess

import numpy as np
import pytest
import scipy.signal
import soundfile

import autoeq_server
import support
from desktop import RATE, Desktop
from machine import CHOSEN_SYSTEMS

STEPS = ["pinna setup", "pinna headphones hd650", "pinna head my-head.sofa", "pinna load film",
         "mpv film.mkv"]
CORRECTION = autoeq_server.filter_of(autoeq_server.RESULTS[0])
FILM_FRAMES = 3 * RATE


def write_autoeq(folder):
    server = autoeq_server.Server(100)
    server.stop()
    for name, text in server.files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


@pytest.fixture(scope="module", params=CHOSEN_SYSTEMS)
def user(request, tmp_path_factory):
    desktop = Desktop(tmp_path_factory.mktemp("guide"), request.param, "pipewire")
    folder = desktop.folder
    guide = [line.split("  #")[0].strip()
             for line in (support.TOP / "docs/guide.md").read_text().splitlines()]
    assert set(STEPS) <= set(guide)
    (folder / "steps").write_text("\n".join(STEPS))
    write_autoeq(folder / "autoeq")
    shutil.copy("/bin/busybox", folder)
    desktop.build_clicks()
    support.write_small_head(folder / "my-head.sofa")
    sound = np.vstack([np.zeros((RATE, 6)), support.noise(FILM_FRAMES, 6, 0.05) / 2**31,
                       np.zeros((RATE, 6))])
    soundfile.write(folder / "film.wav", sound, RATE, "PCM_16", format="WAVEX")
    subprocess.run("ffmpeg -v error -f lavfi -i color=s=64x64:r=5:d=5 -i film.wav -c:v ffv1 "
                   "-c:a flac film.mkv".split(), cwd=folder, check=True)
    desktop.run("guide.sh")
    desktop.heard = soundfile.read(folder / "heard")[0]
    return desktop


def test_the_film_is_heard_through_their_head_and_correction(user, pinna):
    with open("eq.txt", "w") as file:
        file.write(CORRECTION)
    pinna("head", user.folder / "my-head.sofa")
    wanted = support.convolve(soundfile.read(user.folder / "film.wav")[0][RATE:],
                              pinna.matrix("film", "--eq", "eq.txt"))[:FILM_FRAMES]
    start = scipy.signal.correlate(user.heard[:, 0], wanted[:, 0], "valid").argmax()
    error_db = support.rms_db(user.heard[start:][:FILM_FRAMES] - wanted) - support.rms_db(wanted)
    print(f"{user.system}: the film errs by {error_db:.0f} dB")
    assert error_db < -40
    assert json.loads(user.output("headphones"))["correction"]["name"] == "Sennheiser HD 650"
    user.output("doctor")


def test_it_is_in_lip_sync(user):
    """The direct clicks are the last and by far the loudest in the right ear."""
    left, right = np.abs(user.heard).T
    direct = scipy.signal.find_peaks(right, 0.8 * right[-6 * RATE:].max(), distance=RATE // 2)[0]
    late_ms = [(left[at - RATE // 4:][:RATE // 2].argmax() - RATE // 4) * 1000 / RATE
               for at in direct[-5:]]
    print(f"{user.system}: late by {min(late_ms):.1f} to {max(late_ms):.1f} ms")
    assert len(late_ms) == 5 and np.abs(late_ms).max() <= 15
