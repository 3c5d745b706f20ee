# SPDX-License-Identifier: GPL-2.0-or-later
"""pinna set, the live processing and its controls, on the card."""

import json
import subprocess

import numpy as np
import pytest
import soundfile

import support

pytestmark = pytest.mark.slow

RATE = 48000
TONE_HZ = 500
LIVE = "--drc night --dialogue 6 --swing twist --swing-period 200".split()

SCRIPT = """
wait_until_running() {
    until [[ $(<"/proc/asound/Pinna/pcm0$1/sub0/status") == *RUNNING* ]]; do sleep 0.05; done
}

record() {
    arecord -q --fatal-errors -D hw:Pinna -t raw -f S32_LE -c 2 -r 48000 --period-size 2400 \
        --buffer-size 96000 "/run/$1.out" &
    recorder=$!
    wait_until_running c
}

stop() {
    kill "$1"
    wait "$1" || true
}

play() {
    exec aplay -q --fatal-errors -D hw:Pinna -t raw -f S32_LE -r 48000 --buffer-size 96000 "$@"
}

look() {
    sleep 0.5
    pinna status --json >"$1.json"
}

user() {
    setpriv --reuid 65534 --regid 65534 --clear-groups env HOME=/run/user-home /run/pinna "$@"
}

cp ./*.in ./*.pinna "$(command -v pinna)" /run
mkdir -p /var/lib/pinna
mount -t tmpfs -o mode=755 none /var/lib/pinna
install -d -o 65534 /run/user-home
chmod a+rw /dev/snd/*

pinna load /run/live.pinna
record live
(play -c 6 --chmap 'FL FR FC LFE SL SR' /run/live.in)
stop $recorder

pinna load /run/plain.pinna --no-save
rm /run/*.pinna
record tone
play -c 1 <(while cat /run/tone.in; do :; done) &
player=$!
wait_until_running p
look plain
pinna set --dialogue -6
look lowered
pinna set --dialogue 0
look back
stop $recorder

amixer -q -c Pinna sset Dialogue 6dB
look raised
amixer -q -c Pinna sset Dialogue 0dB
user set --drc night --drc-threshold -40 --drc-release 50
look compressed
pinna status >status.txt
pinna status --watch --json | head -n 5 >watch.jsonl
amixer -q -c Pinna cset name='Compressor Playback Switch' off
look switched
stop $player

user set --json >user.json
pinna set --soft 2>root.txt && exit 1

pinna restore --force
user set --json >restored.json
cp /run/*.out .
"""


def helper(folder, *arguments):
    subprocess.run([support.PINNA, *arguments], cwd=folder, check=True)


def trim(frames):
    heard = np.flatnonzero(frames.any(axis=1))
    return frames[heard[0]:heard[-1] + 1]


def captured(run, name):
    samples = np.fromfile(run.folder / f"{name}.out", "<i4")
    return trim(samples[:len(samples) // 2 * 2].reshape(-1, 2))


def status(run, name):
    return json.loads(run.text(f"{name}.json"))


def left_db(run, name):
    """The left ear's level, against what it was at first."""
    return status(run, name)["levels"]["ears_dbfs"][0] - status(run, "plain")["levels"][
        "ears_dbfs"][0]


@pytest.fixture(scope="module")
def run(guest):
    folder = guest.folder
    head = support.write_sofa(folder / "head.sofa", support.random_responses(72, 64),
                              support.ring(range(0, 360, 5)))
    helper(folder, "design", head, "--raw", "--sides", "keep", "-o", "plain.pinna")
    helper(folder, "design", "plain.pinna", *LIVE, "-o", "live.pinna")
    noise = support.noise(RATE, 6)
    soundfile.write(folder / "live.wav", noise, RATE, "PCM_32")
    np.pad(noise, ((0, RATE // 4), (0, 0))).tofile(folder / "live.in")
    tone = 2**29 * np.sin(2 * np.pi * TONE_HZ * np.arange(4 * RATE) / RATE)
    tone.astype("<i4").tofile(folder / "tone.in")
    guest.run(SCRIPT, "--steady")
    return guest


def test_the_card_gives_the_bits_of_render(run):
    helper(run.folder, "render", "--source", "live.pinna", "--bits", "32", "live.wav", "out.wav")
    rendered = trim(soundfile.read(run.folder / "out.wav", dtype="int32")[0])
    np.testing.assert_array_equal(captured(run, "live"), rendered)


def test_set_loses_no_frame_and_makes_no_click(run):
    left = captured(run, "tone")[RATE // 10:, 0].astype(float)
    # A steady tone cancels here; a step or a slip of one frame does not.
    rest = left[2:] - 2 * np.cos(2 * np.pi * TONE_HZ / RATE) * left[1:-1] + left[:-2]
    assert support.db(np.abs(rest).max() / np.abs(left).max()) < -60
    period = RATE // TONE_HZ
    cycles = left[:len(left) // period * period].reshape(-1, period)
    np.testing.assert_allclose(cycles[-1], cycles[0], atol=1e-5 * left.max())
    assert support.db(cycles.max(1).min() / left.max()) == pytest.approx(-6, abs=0.1)
    assert status(run, "back")["xruns"] == status(run, "plain")["xruns"]


def test_set_keeps_the_name_and_the_other_options(run):
    assert left_db(run, "lowered") == pytest.approx(-6, abs=0.1)
    in_force = status(run, "user")
    assert in_force["name"] == status(run, "compressed")["filter"]["name"] == "plain.pinna"
    assert (in_force["options"]["raw"], in_force["options"]["drc"]) == (True, "night")


def test_a_user_finds_what_root_has_restored(run):
    restored = status(run, "restored")
    assert (restored["name"], restored["options"]["drc"]) == ("plain.pinna", "safe")


def test_root_does_not_read_a_users_profile(run):
    assert "another user" in run.text("root.txt")


def test_the_dialogue_control_raises_the_centre(run):
    assert left_db(run, "raised") == pytest.approx(6, abs=0.1)


def test_status_shows_the_compressor_and_its_switch_acts(run):
    compressor = status(run, "compressed")["drc"]
    assert compressor["on"] and min(compressor["reduction_db"]) > 3
    assert compressor["band"]["low_hz"] <= TONE_HZ <= compressor["band"]["high_hz"]
    assert f"by band {compressor['band']['number']} " in run.text("status.txt")
    assert not status(run, "switched")["drc"]["on"]
    assert left_db(run, "switched") == pytest.approx(0, abs=0.1)


def test_watch_prints_an_object_a_line(run):
    looks = [json.loads(line) for line in run.text("watch.jsonl").splitlines()]
    assert looks[-1]["frames"] > looks[0]["frames"]
    speakers = looks[-1]["levels"]["speakers_dbfs"]
    assert speakers["FC"] == pytest.approx(-12.04, abs=0.1) and speakers["FL"] is None
