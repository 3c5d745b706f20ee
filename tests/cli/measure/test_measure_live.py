# SPDX-License-Identifier: GPL-2.0-or-later
"""The guided measurement, on a terminal and without one, in the room of room_pcm.c."""

import json
import os
import pathlib
import re
import signal
import subprocess

import numpy as np
import pytest
import soundfile

import rooms
from live_room import Terminal, furnish, pair
from support import FIXTURES, LAYOUTS, PINNA, db, noise, slow

QUICK = "--takes takes -o me.pinna --seconds 0.5 --gap 0.25 --repeats 1 --pause 0".split()
DEVICES = "--speaker-device speakers --headphone-device cups --mic-device mics".split()
UNASKED = ["measure", "--yes", *QUICK, *DEVICES]
STEREO = ["--layout", "stereo", "--seatings", "0"]

pytestmark = pytest.mark.usefixtures("room")


def played(device):
    """The frames and the peak in dB of each sound."""
    rows = [line.split() for line in pathlib.Path("played.log").read_text().splitlines()]
    return [(int(frames), db(float(peak))) for name, frames, peak in rows if name == device]


def levels(device):
    return [round(peak) for _, peak in played(device)]


def takes():
    return {path.name: path.stat().st_mtime_ns for path in pathlib.Path("takes").glob("*.wav")}


def error_db(pinna, layout):
    return rooms.profile_error_db(pinna, "me.pinna", LAYOUTS[layout], layout)


@pytest.mark.parametrize("kind, mics", [("sweep", "mics16"), ("tsp", "mics24"), ("mls", "mics")])
def test_each_signal_returns_the_room(pinna, kind, mics):
    text = pinna(*UNASKED, *STEREO, "--signal", kind, "--repeats", 2, "--mic-device", mics).stdout
    assert error_db(pinna, "stereo") < 0.3
    # The ears are 14 frames apart.
    assert re.search(r"FL: \d+ dB over the noise; the left ear leads by 292 us", text)


@pytest.mark.parametrize("device, order", [("speakers", "FL FR BL BR FC LFE SL SR"),
                                           ("hdmi", "FL FR LFE FC SL SR BL BR")])
def test_channel_maps(pinna, device, order):
    furnish(device, [rooms.ears(LAYOUTS["7.1"][name]) * (name != "LFE") for name in order.split()])
    pinna(*UNASKED, "--speaker-set", "7.1", "--seatings", 0, "--speaker-device", device)
    assert error_db(pinna, "7.1") < 0.3


def test_heights_are_not_measured_on_the_horizon(pinna):
    furnish("speakers", [rooms.ears(azimuth) for azimuth in (30, -30, 110, -110, 0)])
    pinna(*UNASKED, "--speaker-set", "5.1", "--seatings", 0, "--layout", "5.1.2")
    assert set(takes()) == {"FL,FR.wav", "FC.wav", "SL,SR.wav"}


def test_the_auditions_sound_is_not_overwritten(pinna):
    pathlib.Path("me.pinna").write_text("a song")
    assert "also an input" in pinna.error(*UNASKED, "--audition", "me.pinna")


@pytest.mark.parametrize("speakers, layout, count", [("2", "7.1", 4), ("1", "5.1", 5),
                                                     *slow(("2", "5.1", 4), ("1", "7.1", 7))])
def test_turning_as_told_gives_the_layout(pinna, speakers, layout, count):
    with Terminal("measure", *QUICK, *DEVICES, "--speaker-set", speakers,
                  "--layout", layout, "--seatings", "0") as user:
        text = user.read()
        while "Audition" not in text:
            assert text.endswith("> ") and "No good" not in text, text
            turn = re.search(r"(\d+) degrees (left|right) of the front \(\D*(\d+) o'clock", text)
            facing = int(turn[1]) * (1 if turn[2] == "left" else -1) if turn else 0
            assert not turn or abs((facing + 30 * int(turn[3]) + 180) % 360 - 180) <= 15
            furnish("speakers", pair(facing) if speakers == "2" else [rooms.ears(-facing)])
            text = user.answer()
        user.answer("k")
        assert user.process.wait() == 0
    assert len(takes()) == count and error_db(pinna, layout) < 0.3


def test_the_whole_conversation(pinna):
    with Terminal("measure", *QUICK, "--layout", "stereo", "--seatings", "2") as user:
        listed = user.read()
        assert "cannot open" in user.answer("nothing")
        assert "Its number" in user.answer("99")
        assert "headphones?" in user.answer(re.search(r"(\d+) +speakers +On the desk", listed)[1])
        assert "microphones?" in user.answer(" cups ")
        furnish("speakers", pair()[:, ::-1])
        assert "face the front" in user.answer("mics")
        assert not os.path.exists("played.log")
        assert "swapped" in user.answer()

        furnish("speakers", pair())
        user.enter_until("a: again")
        first = takes()
        assert "Take 1 of 1" in user.answer("A")
        assert "put them on again" in user.enter_until("Take 2 of 2")
        user.enter_until("Audition")
        before = takes()
        assert len(before) == 3 and before["FL,FR.wav"] != first["FL,FR.wav"]

        assert "your profile" in user.answer()
        assert "the bypass" in user.answer("b")
        for _ in range(9):
            user.answer("+")
        peaks = [peak for _, peak in played("cups")[-11:]]
        assert max(peaks[:2]) < -34.9 and peaks[0] != peaks[1]
        assert peaks[2] == pytest.approx(peaks[1] + 5, abs=0.1)
        assert peaks[-1] == peaks[-2] <= -11.99

        user.answer("m")
        user.answer("h")
        user.enter_until("Audition")
        assert not os.path.exists("me.pinna")
        user.answer("k")
        assert user.process.wait() == 0
    assert [name for name in before if takes()[name] == before[name]] == ["FL,FR.wav"]
    assert "headphones.wav" in pinna("show", "me.pinna").stdout


def test_audition_of_a_file_and_quitting(pinna):
    soundfile.write("film.flac", noise(44100, 6), 44100)
    with Terminal("measure", *QUICK, *DEVICES, *STEREO, "--audition", "film.flac") as user:
        user.read()
        user.enter_until("Audition")
        user.answer()
        assert "finished takes are in takes" in user.answer("q")
        assert user.process.wait() == 1
    (frames, peak), = played("cups")
    assert 48000 < frames < 2 * 48000 and -50 < peak < -34.9
    assert not os.path.exists("me.pinna")


@pytest.mark.parametrize("setting, options, expected", [
    ({"hiss": 1e-7}, [], [-50, -50]),
    ({"hiss": 1e-3, "gain": 0.3}, [], [-50, -40, -30, -20, -12, -12]),
    ({"hiss": 1e-3, "gain": 0.3}, ["--max-level", -25], [-50, -40, -30, -25, -25]),
    ({"hiss": 1e-2, "gain": 12}, [], [-50, -40, -31, -31]),
])
def test_the_level_rises_only_as_needed(pinna, setting, options, expected):
    furnish("speakers", pair(), **setting)
    pinna(*UNASKED, *STEREO, *options)
    assert levels("speakers") == expected


@pytest.mark.parametrize("responses, setting, cause, loudest", [
    (pair(), {"gain": 0}, "silent", -30),
    (pair() * [[1], [0]], {}, "silent in the right ear", -30),
    (pair(), {"gain": 2000}, "clipped", -50),
    (pair()[:, ::-1], {}, "swapped", -12),
    (pair()[:, [0, 0]], {"hiss": 0}, "mono", -50),
    (pair(), {"gain": 0.3, "hiss": 0.1}, "noise", -30),
])
def test_level_check_names_the_fault(pinna, responses, setting, cause, loudest):
    furnish("speakers", responses, **setting)
    line = pinna.error(*UNASKED, *STEREO)
    assert line.startswith("pinna: level check: ") and cause in line
    assert max(levels("speakers")) <= loudest and not takes()


def test_swapped_microphones_can_be_named(pinna):
    furnish("speakers", pair()[:, ::-1])
    pinna(*UNASKED, *STEREO, "--left-input", 2, "--right-input", 1)
    assert error_db(pinna, "stereo") < 0.3


def test_an_xrun_repeats_only_its_take(pinna):
    furnish("speakers", [rooms.ears(30), rooms.ears(-30)] * 3, hiss=1e-7, xrun=3)
    text = pinna(*UNASKED, "--speaker-set", "5.1", "--seatings", 0).stdout
    assert text.count("Samples were lost") == 1
    assert len(played("speakers")) == 5 and len(takes()) == 3


def test_a_clipped_take_lowers_the_level_of_all(pinna):
    room = np.array([rooms.ears(azimuth) for azimuth in (30, -30, 110, -110, 0)])
    room[4] *= 50
    furnish("speakers", room, hiss=1e-3)
    text = pinna(*UNASKED, "--speaker-set", "5.1", "--seatings", 0).stdout
    assert "FC.wav: is clipped" in text and "earlier takes are made again" in text
    matrix = pinna.matrix("me.pinna", "--raw", "--layout", "5.1")
    gains = np.linalg.norm(matrix[[0, 1, 4, 5, 2]], axis=-1) / np.linalg.norm(room, axis=-1)
    assert np.ptp(db(gains)) < 0.2


def test_ctrl_c_stops_the_sound_and_a_second_run_resumes(pinna):
    room = [rooms.ears(azimuth) for azimuth in (30, -30, 110, -110, 0)]
    words = [*UNASKED, "--speaker-set", "5.1", "--seatings", "0"]
    furnish("speakers", room, hiss=1e-7, slow=3)
    with subprocess.Popen([PINNA, *words], stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                          text=True, preexec_fn=lambda: signal.signal(2, signal.SIG_DFL)) as run:
        assert any("Take 2" in line for line in run.stdout)
        run.send_signal(signal.SIGINT)
        assert "finished takes are in takes" in run.stderr.read()
    first = takes()
    assert run.returncode == 1 and list(first) == ["FL,FR.wav"]
    assert sum(frames for frames, _ in played("speakers")[2:]) < 48000

    # More noise would call for a higher level, but the first take's is kept.
    furnish("speakers", room, hiss=1e-5)
    result = pinna(*words, "--signal", "mls")
    assert "has 1 of 3 takes" in result.stdout and "of sweep" in result.stderr
    assert takes()["FL,FR.wav"] == first["FL,FR.wav"] and set(levels("speakers")) == {-50}
    assert error_db(pinna, "5.1") < 0.3


def test_the_first_version_of_stored_levels(pinna):
    words = [*UNASKED, "--speaker-set", "5.1", "--seatings", 0]
    furnish("speakers", [rooms.ears(30), rooms.ears(-30)] * 3)
    pinna(*words, "--layout", "stereo")
    stored = json.loads((FIXTURES / "levels-v1.json").read_text())
    pathlib.Path("takes/levels.json").write_text(json.dumps({**stored, "later": 1}))
    os.remove("played.log")
    pinna(*words)
    assert levels("speakers") == [-50, -40, -33, -33, -33]
    assert json.loads(pathlib.Path("takes/levels.json").read_text())["later"] == 1


def test_what_a_second_run_makes_again(pinna):
    words = [*UNASKED, "--layout", "stereo", "--seatings", 1]
    pinna(*words)
    first = takes()
    pinna("measure", "--yes", *QUICK, "--layout", "stereo", "--seatings", 1)
    assert takes() == first
    soundfile.write("takes/headphones.wav", np.zeros((96000, 2)), 48000)
    assert "headphones.wav: is silent" in pinna(*words).stdout
    assert takes()["FL,FR.wav"] == first["FL,FR.wav"]
    pinna(*words, "--again")
    assert takes()["FL,FR.wav"] != first["FL,FR.wav"]
    assert "another arrangement" in pinna.error(*words, "--speaker-set", 1)
    os.remove("takes/measurement.json")
    assert "--from" in pinna.error(*words)


@pytest.mark.parametrize("words, cause, status", [
    (DEVICES, "no terminal", 2),
    (["--yes"], "give --speaker-device", 2),
    (["--yes", *DEVICES, "--left-input", 2], "both ears", 2),
    (["--yes", "--speaker-set", "none", "--seatings", 0], "nothing to measure", 2),
    (["--yes", *DEVICES, "--speakers", 2], "give --speaker-set", 2),
    (["--yes", *DEVICES, "--layout", "ambix1"], "no speakers to measure", 2),
    (["--yes", *DEVICES, "-o", "-"], "talks on standard output", 2),
    (["--yes", *DEVICES, "--mic-device", "gone"], "gone: cannot open", 1),
    (["--yes", *DEVICES, "--right-input", 3], "mics: has fewer than 3 channels", 1),
    (["--yes", *DEVICES, "--rate", 44100], "give --rate 48000", 1),
    (["--yes", *DEVICES, "--audition", "gone.wav"], "gone.wav", 1),
])
def test_refusals_come_before_any_sound(pinna, words, cause, status):
    assert cause in pinna.error("measure", *QUICK, *words, status=status, stdin=subprocess.DEVNULL)
    assert not os.path.exists("played.log")
