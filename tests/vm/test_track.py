# SPDX-License-Identifier: GPL-2.0-or-later
"""Poses sent over UDP on the guest's loopback move the card's sound."""

import math
import re
import struct

import numpy as np
import pytest

import support

pytestmark = pytest.mark.slow

RATE = 48000

SCRIPT = """
hear() {
    arecord -q -D hw:Pinna -t raw -f S32_LE -c 2 -r 48000 -B 2000000 -F 50000 "/run/$1.out" &
    await RUNNING cat /proc/asound/Pinna/pcm0c/sub0/status
    aplay -q -D hw:Pinna -t raw -f S32_LE -c 2 -r 48000 -B 1000000 /run/left.in
    kill $!
    wait $! || true
}

cp left.in /run
touch /run/first.log /run/second.log
pinna load head.sofa --room none --layout stereo --drc off
pinna track --timeout 0 --smooth 0 >/run/first.log 2>/run/first.err &
first=$!
await Listening cat /run/first.log
send opentrack-left 4242
await_yaw 30
for bad in short nan; do send "opentrack-$bad" 4242; send "osc-$bad" 9000; done
hear opentrack
send osc-right 9000
await_yaw -30
hear osc-right
send osc-left 9000
await_yaw 30
hear osc

kill -USR1 $first
await Updates cat /run/first.log
pinna track --osc 9002 2>twice.err && exit 1

pinna load pair.wav --raw --no-save
await waiting cat /run/first.err
pinna load head.sofa --room none --layout stereo --drc off --no-save
await_yaw 30
hear replaced

pinna track head.sofa --raw --card Other --opentrack 4243 --timeout 0.5 \
    >/run/second.log 2>/run/second.err &
second=$!
await Listening cat /run/second.log
send opentrack-left 4243
kill -USR2 $first
await_yaw 0
send osc-right 9000
await_yaw -60
kill $first
wait $first
hear after

await_yaw 0 --card Other
kill $second
wait $second
pinna track head.sofa --raw --speakers 30 2>loudspeakers.err && exit 1
cp /run/*.out /run/*.log /run/*.err .
"""


def opentrack(yaw_right):
    return struct.pack("=6d", 0, 0, 0, yaw_right, 0, 0)


def osc(address, *values):
    words = [text.encode() + b"\0" * (4 - len(text) % 4)
             for text in (address, "," + "f" * len(values))]
    return b"".join(words) + struct.pack(f">{len(values)}f", *values)


@pytest.fixture(scope="module")
def ran(guest):
    turn = osc("/SceneRotator/quaternions", math.cos(math.pi / 12), 0, 0, -math.sin(math.pi / 12))
    packets = {
        "opentrack-left": opentrack(-30),
        "opentrack-short": opentrack(90)[:40],
        "opentrack-nan": opentrack(math.nan),
        "osc-left": b"#bundle\0" + struct.pack(">QI", 1, len(turn)) + turn,
        "osc-right": osc("/ypr", -30, 0, 0),
        "osc-short": osc("/ypr", 90, 0, 0)[:-4],
        "osc-nan": osc("/ypr", 90, math.inf, 0),
    }
    for name, data in packets.items():
        (guest.folder / f"{name}.packet").write_bytes(data)
    sound = np.zeros((RATE // 3, 2), "<i4")
    sound[:RATE // 5, :1] = support.noise(RATE // 5, 1, 0.05)
    sound.tofile(guest.folder / "left.in")
    support.write_small_head(guest.folder / "head.sofa")
    support.write_matrix(guest.folder / "pair.wav", support.random_responses(2, 64), ["FL", "FR"])
    guest.run(SCRIPT, "--param", "enable=1,1", "--param", "id=Pinna,Other")
    return guest


def heard(guest, name):
    """The left ear's lead in microseconds, and its extra level in dB."""
    ears = np.fromfile(guest.folder / f"{name}.out", "<i4").reshape(-1, 2).T / 2**31
    assert np.abs(ears).max() > 0.005
    cues = support.interaural(*ears, RATE)
    print(f"{name}: {cues[0]:.0f} us, {cues[1]:.2f} dB")
    return cues


@pytest.mark.parametrize("name", ["opentrack", "osc", "replaced"])
def test_front_left_is_ahead_of_a_head_turned_left(ran, name):
    lead_us, level_db = heard(ran, name)
    assert abs(lead_us) < 25 and abs(level_db) < 1


def test_a_turn_to_the_right_moves_it_further_left(ran):
    lead_us, level_db = heard(ran, "osc-right")
    assert 450 < lead_us < 700 and level_db > 10


def test_the_end_turns_back_to_the_front(ran):
    lead_us, level_db = heard(ran, "after")
    assert 200 < lead_us < 350 and level_db > 5


def test_bad_packets_are_counted_on_request_and_at_the_end(ran):
    counts = re.findall(r"(\w+) packets: (\d+) good, 1 malformed, 1 not finite, 0 unknown",
                        ran.text("first.log"))
    assert counts == [("opentrack", "1"), ("OSC", "2"), ("opentrack", "1"), ("OSC", "3")]


def test_a_still_head_sends_no_updates(ran):
    assert re.search(r"Updates: (\d+)", ran.text("first.log"))[1] == "3"


def test_silence_glides_back_in_steps(ran):
    assert 5 < int(re.search(r"Updates: (\d+)", ran.text("second.log"))[1]) < 125


def test_it_follows_other_filters_or_says_why_not(ran):
    assert ran.text("first.log").count("Loaded head.sofa") == 2
    assert ran.text("first.err").count("waiting for a filter") == 1


def test_cards_and_ports_have_one_tracker_each(ran):
    assert "another pinna track" in ran.text("twice.err")
    assert "note: UDP port 9000" in ran.text("second.err")


def test_loudspeakers_cannot_be_tracked(ran):
    assert "needs headphones" in ran.text("loudspeakers.err")
