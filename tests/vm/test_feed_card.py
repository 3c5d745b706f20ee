# SPDX-License-Identifier: GPL-2.0-or-later
"""A feed of many channels through the card, and one feed for two listeners."""

import struct
import subprocess

import numpy as np
import pytest
import soundfile

import support
from support import trim

pytestmark = pytest.mark.slow

RATE = 48000
MICROPHONES = 56
SOUND_FRAMES = 6001
SILENCE_FRAMES = 12000

# Each listener's card, and how far the head is turned to the left.
YAWS = {"Pinna": 40, "Other": -75}

SCRIPT = """
# record CARD NAME
record() {
    arecord -q --fatal-errors -D "hw:$1" -t raw -f S32_LE -c 2 -r 48000 -B 2000000 -F 50000 \
        "/run/$2.out" &
    recorders+=($!)
    await RUNNING cat "/proc/asound/$1/pcm0c/sub0/status"
}

finish() {
    kill "${recorders[@]}"
    wait "${recorders[@]}" || true
    recorders=()
}

# play CARD CHANNELS FILE
play() { aplay -q --fatal-errors -D "hw:$1,1" -t raw -f S32_LE -r 48000 -B 500000 -c "$2" "$3"; }

cp ./*.in /run
pinna load array.pinna >load.log
record Pinna array
play Pinna 56 /run/array.in
finish
play Pinna 65 /dev/null 2>wide.err && exit 1

port=4242
for card in Pinna Other; do
    touch /run/$card.log
    pinna track $card.pinna --card $card --opentrack $port --osc off --timeout 0 --smooth 0 \
        >/run/$card.log 2>/run/$card.err &
    await Listening cat /run/$card.log
    send $card $((port++))
done
await_yaw 40
await_yaw -75 --card Other
record Pinna Pinna
record Other Other
play Other 4 /run/scene.in &
play Pinna 4 /run/scene.in
wait $!
finish
kill $(jobs -p)
cp /run/*.out .
"""


def helper(folder, *arguments):
    subprocess.run([support.PINNA, *arguments], cwd=folder, check=True)


def write_feed(folder, name, channels):
    samples = support.noise(SOUND_FRAMES, channels, 0.002).astype("<i4")
    soundfile.write(folder / f"{name}.wav", samples, RATE, subtype="PCM_32")
    np.pad(samples, ((0, SILENCE_FRAMES), (0, 0))).tofile(folder / f"{name}.in")


def write_array(path):
    """Microphones in the open, on rings of 4 to 9 cm."""
    directions = support.ring(range(0, 360, 15))
    number = np.arange(MICROPHONES)
    angles = np.radians(directions[:, :1]) - 2.4 * number
    delays = 24 - np.cos(angles) * (0.04 + 0.05 * number / MICROPHONES) / 343 * RATE
    responses = np.sinc(np.arange(48) - delays[..., None]) * np.hanning(48)
    support.write_sofa(path, responses, directions, SOFAConventions="GeneralFIR")


def write_heads(folder):
    """The second head is larger: the same responses, played more slowly."""
    support.write_small_head(folder / "Pinna.sofa")
    responses, positions, rate, _ = support.read_sofa(folder / "Pinna.sofa")
    support.write_sofa(folder / "Other.sofa", responses, positions, 0.9 * rate)


@pytest.fixture(scope="module")
def ran(guest):
    folder = guest.folder
    write_heads(folder)
    write_array(folder / "array.sofa")
    write_feed(folder, "array", MICROPHONES)
    write_feed(folder, "scene", 4)
    helper(folder, "array", "design", "array.sofa", "--head", "Pinna.sofa", "-o", "array.pinna")
    for card, yaw in YAWS.items():
        helper(folder, "design", f"{card}.sofa", "--layout", "ambix1", "--drc", "off",
               "-o", f"{card}.pinna")
        (folder / f"{card}.packet").write_bytes(struct.pack("=6d", 0, 0, 0, -yaw, 0, 0))
        (folder / f"{card}.csv").write_text(f"seconds,yaw\n0,{yaw}\n")
    guest.run(SCRIPT, "--param", "enable=1,1", "--param", "id=Pinna,Other")
    return guest


def captured(guest, name):
    return trim(np.fromfile(guest.folder / f"{name}.out", "<i4").reshape(-1, 2))


def rendered(guest, profile, feed, *options):
    helper(guest.folder, "render", "--source", f"{profile}.pinna", "--bits", "32", *options,
           f"{feed}.wav", "render.wav")
    return trim(soundfile.read(guest.folder / "render.wav", dtype="int32")[0])


def test_56_channels_equal_render(ran):
    frames = captured(ran, "array")
    assert len(frames) >= SOUND_FRAMES
    np.testing.assert_array_equal(frames, rendered(ran, "array", "array"))


def test_loading_names_the_device_and_65_channels_are_refused(ran):
    assert "hw:Pinna,1" in ran.text("load.log")
    assert "Channels count" in ran.text("wide.err")


@pytest.mark.parametrize("card", YAWS)
def test_each_listener_hears_their_own_head_and_pose(ran, card):
    def as_heard(head, pose):
        return rendered(ran, head, "scene", "--poses", f"{pose}.csv")

    other, = set(YAWS) - {card}
    heard = captured(ran, card)
    np.testing.assert_array_equal(heard, as_heard(card, card))
    for wrong in as_heard(card, other), as_heard(other, card):
        gap = heard[:SOUND_FRAMES] - wrong[:SOUND_FRAMES]
        assert gap.std() > heard.std() / 10
