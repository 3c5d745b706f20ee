# SPDX-License-Identifier: GPL-2.0-or-later
"""Headphones with a sensor, made with uhid, move the card's sound."""

import json
import re

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import head_trackers
import support

pytestmark = pytest.mark.slow

RATE = 48000
DEVICES = {"usual": head_trackers.Usual, "other": head_trackers.Other}
TURNS = {"yaw": (40, 0, 0), "pitch": (0, 35, 0), "roll": (0, 0, 50), "all": (-70, 25, -40)}

SCRIPT = r"""
hear() {
    pinna status --json >"$1.json"
    arecord -q -D hw:Pinna -t raw -f S32_LE -c 2 -r 48000 -B 2000000 -F 50000 /run/out &
    await RUNNING cat /proc/asound/Pinna/pcm0c/sub0/status
    aplay -q -D hw:Pinna -t raw -f S32_LE -c 2 -r 48000 -B 1000000 /run/left.in
    kill $!
    wait $! || true
    cp /run/out "$1.out"
}

pose() {
    cp "$1" /run/next
    mv /run/next /run/report
    sleep 1
}

modprobe -a uhid hid-generic
cp left.in uhid_tracker /run
touch /run/log
pinna load head.sofa --raw --layout stereo --drc off
pinna track --timeout 0 --drift off >/run/log 2>/run/track.err &
tracker=$!
await Watching cat /run/log
for device in usual other; do
    pose $device/ahead.report
    : >/run/device
    (cd $device && exec /run/uhid_tracker /run/report >/run/device) &
    headphones=$!
    await on cat /run/device
    sleep 1
    for turn in yaw pitch roll all; do
        pose $device/$turn.report
        hear $device-$turn
    done
    pose $device/reset.report
    pinna status --json >$device-reset.json
    kill $headphones
    await_yaw 0
    sleep 0.5
    pinna status --json >$device-gone.json
done

(cd usual && exec /run/uhid_tracker /run/report >/run/device) &
await on cat /run/device
kill $tracker
wait $tracker
cp /run/log /run/device .
"""


@pytest.fixture(scope="module")
def ran(guest):
    """The head is a ball of directions, each of which its two levels tell: y and z."""
    folder = guest.folder
    positions = np.concatenate([support.ring(range(0, 360, 10), up) for up in range(-80, 81, 10)])
    responses = np.zeros((len(positions), 2, 16))
    responses[..., 4] = 0.5 + 0.2 * support.cartesian(positions)[:, 1:] / 1.5
    support.write_sofa(folder / "head.sofa", responses, positions)
    poses = {"ahead": (0, 0, 0, 3), "reset": (100, 0, 0, 4),
             **{name: (*angles, 3) for name, angles in TURNS.items()}}
    for name, device in DEVICES.items():
        head_trackers.write(folder / name, device, poses)
    head_trackers.build(folder / "uhid_tracker")
    guest.sound = np.zeros((RATE // 3, 2), "<i4")
    guest.sound[:RATE // 5, :1] = support.noise(RATE // 5, 1, 0.05)
    guest.sound.tofile(folder / "left.in")
    guest.run(SCRIPT)
    return guest


def pose_of(guest, name):
    return list(json.loads(guest.text(f"{name}.json"))["pose"].values())


@pytest.mark.parametrize("turn", TURNS)
@pytest.mark.parametrize("device", DEVICES)
def test_the_speaker_stays_in_the_room(ran, device, turn):
    yaw, pitch, roll = TURNS[turn]
    assert pose_of(ran, f"{device}-{turn}") == pytest.approx(TURNS[turn], abs=0.1)
    ears = np.fromfile(ran.folder / f"{device}-{turn}.out", "<i4").reshape(-1, 2).astype(float)
    heard = (np.linalg.norm(ears, axis=0) / np.linalg.norm(ran.sound.astype(float)) - 0.5) / 0.2
    head = Rotation.from_euler("ZYX", [yaw, -pitch, roll], degrees=True)
    assert heard == pytest.approx(head.inv().apply([np.sqrt(0.75), 0.5, 0])[1:], abs=0.03)


@pytest.mark.parametrize("device", DEVICES)
def test_a_new_reference_moves_nothing_and_unplugging_glides_to_the_front(ran, device):
    before, after = (json.loads(ran.text(f"{device}-{name}.json")) for name in ("reset", "gone"))
    assert pose_of(ran, f"{device}-reset") == pytest.approx(TURNS["all"], abs=0.1)
    assert pose_of(ran, f"{device}-gone") == [0, 0, 0]
    assert after["updates"] - before["updates"] > 5


def test_each_is_named_and_the_last_is_switched_off(ran):
    assert len(re.findall(r"Following Test headphones \(/dev/hidraw\d\)", ran.text("log"))) == 3
    assert ran.text("log").count("has gone") == 2
    assert ran.text("device").split() == ["on", "off"]
