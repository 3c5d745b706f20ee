# SPDX-License-Identifier: GPL-2.0-or-later
"""pinna render --poses: the sound follows a table of poses."""

import pathlib

import numpy as np
import pytest
import soundfile

import support

RATE = 48000
CLEAN = "seconds,yaw,pitch,roll\n0,-10.5,2,0\n0.05,40.25,-3.5,8\n"


@pytest.fixture
def head(pinna):
    """A delay of ten samples and a gain that tells the azimuth: left - right = sin / 2."""
    positions = np.concatenate([support.ring(range(0, 360, 5), up) for up in range(-60, 61, 30)])
    left = support.cartesian(positions)[:, 1] / 1.5
    responses = np.zeros((len(positions), 2, 64))
    responses[:, :, 10] = 0.5 + np.outer(left, [0.25, -0.25])
    return support.write_sofa("head.sofa", responses, positions)


def render(pinna, head, table, sound):
    pathlib.Path("poses.csv").write_bytes(table if isinstance(table, bytes) else table.encode())
    return pinna.render(sound, "--source", head, "--raw", "--no-dynamics", "--poses", "poses.csv")


def azimuths(pinna, head, table, seconds):
    """Where front left is heard at each sample, from a steady tone at half the rate."""
    sound = np.zeros((int(seconds * RATE), 2))
    sound[:, 0] = 0.25 * (-1) ** np.arange(len(sound))
    left, right = render(pinna, head, table, sound)[100:len(sound)].T
    found = np.degrees(np.arcsin(np.clip(2 * (left - right) / (left + right), -1, 1)))
    return np.concatenate([np.full(100, found[0]), found])


@pytest.mark.parametrize("pose, azimuth", [
    ("0,0,0", 30), ("30,0,0", 0), ("-30,0,0", 60), ("420,0,0", -30),
    ("-60,0,60", 30), ("30,0,45", 0), ("30,30,90", -30),
])
def test_a_pose_holds_from_the_first_sample(pinna, head, pose, azimuth):
    assert np.abs(azimuths(pinna, head, f"0,{pose}", 0.05) - azimuth).max() < 2


def test_a_turn_is_interpolated_and_on_time(pinna, head):
    heard = azimuths(pinna, head, "0.2,330,0,0\n0.8,90,0,0\n", 1)
    wanted = 30 - np.interp(np.arange(RATE) / RATE, [0.2, 0.8], [-30, 90])
    assert np.abs(heard - wanted).max() < 3
    lag_s = np.mean((heard - wanted)[int(0.3 * RATE):int(0.7 * RATE)]) / 200
    assert abs(lag_s) < 0.002


def test_two_rows_at_one_time_are_a_jump(pinna, head):
    heard = azimuths(pinna, head, "0,0,0,0\n0.1,0,0,0\n0.1,60,0,0\n", 0.2)
    assert abs(np.argmax(heard < 0) / RATE - 0.1) < 0.005
    assert np.abs(np.diff(heard)).max() < 2


def test_front_left_is_ahead_of_a_real_head_turned_left(pinna):
    sound = support.noise(9600, 2, 0.05) * np.array([1, 0], np.int32)
    pathlib.Path("poses.csv").write_text("0,30,0,0\n")
    still, turned = (support.interaural(*pinna.render(sound, "--room", "none", *more).T, RATE)
                     for more in ([], ["--poses", "poses.csv"]))
    assert still[0] > 200 and still[1] > 5
    assert abs(turned[0]) < 25 and abs(turned[1]) < 1


def test_any_spelling_gives_the_same_sound(pinna, head):
    sound = support.noise(4800, 2, 0.1)
    clean = render(pinna, head, CLEAN, sound)
    for table in [
        CLEAN.split("\n", 1)[1],
        CLEAN.upper().replace(",", ";").replace(".", ",").replace("\n", "\r\n").encode("utf-16"),
        ("Tête, take 2\n\n# " + CLEAN.replace(",", "\t")).encode("cp1252"),
        "\ufeff" + CLEAN.replace(",", "  ").replace("-", "\u2212"),
        '"Roll (°)",x,Time (s),pitch_deg,yaw_deg\n0,7,0,2,-10.5\n8,7,0.05,-3.5,40.25\n,,,,\n',
    ]:
        assert np.array_equal(render(pinna, head, table, sound), clean), table


@pytest.mark.parametrize("table, cause", [
    ("just words\n", "holds no poses"),
    ("0,nan,0,0\n", "line 1: the yaw cannot be 'nan'"),
    ("0,0,0,0\n\n1,0,0\n", "line 3: the roll is missing"),
    ("0,0,0,0\n#N/A,0,0,0\n", "line 2: the time cannot be"),
    ("0,5,30,0,0\n", "line 1: the row has 5 cells"),
    ("1,0,0,0\n0.5,0,0,0\n", "line 2: the time goes back"),
    ("time_ms,yaw,pitch,roll\n0,0,0,0\n", "line 1: 'time_ms' is in another unit"),
    ("t,yaw [rad],pitch,roll\n0,0,0,0\n", "line 1: 'yaw [rad]' is in another unit"),
])
def test_a_bad_table_is_refused(pinna, table, cause):
    pathlib.Path("poses.csv").write_text(table)
    soundfile.write("in.wav", support.noise(10, 2), RATE)
    assert f"poses.csv: {cause}" in pinna.error("render", "--poses", "poses.csv", "in.wav", "o.wav")
    assert not pathlib.Path("o.wav").exists()


def test_limits(pinna):
    soundfile.write("in.wav", support.noise(10, 2), RATE)
    pathlib.Path("poses.csv").write_text(CLEAN)
    command = ["render", "--poses", "poses.csv", "in.wav"]
    assert "also an input" in pinna.error(*command, "poses.csv")
    support.write_matrix("pair.wav", support.random_responses(2, 64), ["FL", "FR"])
    assert "pair.wav" in pinna.error(*command, "o.wav", "--source", "pair.wav")
    with open("poses.csv", "r+b") as file:
        file.truncate(65 << 20)
    assert "64 MiB" in pinna.error(*command, "o.wav")
