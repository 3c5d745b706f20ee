# SPDX-License-Identifier: GPL-2.0-or-later
"""The helper of each release works on today's module, and today's restores what it left."""

import json
import struct

import numpy as np
import pytest
import scipy.signal
import soundfile

import support

pytestmark = [pytest.mark.slow, pytest.mark.ci]

FRAMES = 6000
SCRIPT = """
hear() {
    arecord -q -D hw:Pinna -t raw -f S32_LE -c 2 -r 48000 --buffer-size 240000 /run/out &
    await RUNNING cat /proc/asound/Pinna/pcm0c/sub0/status
    aplay -q -D hw:Pinna --chmap FL,FR,FC,LFE,SL,SR --buffer-size 48000 /run/in.wav
    sleep 0.5
    kill $!
    wait $! || true
    cp /run/out "$1.out"
}

cp in.wav /run
export PINNA_STATE_DIR=/run/state
$old load head.sofa --raw --drc off
$old track --timeout 0 &>/run/track.err &
await Listening cat /run/track.err
send turned 4242
await '"yaw_deg": *-?40' $old status --json
kill $!
wait $!
$old set --dialogue 3
hear loaded
$old test FL >test.said
$old route hw:Intel
$old status --json >old.json

rmmod snd-pinna
modprobe snd-pinna
pinna restore
pinna status --json >new.json
pinna route off --no-save
hear restored
"""


@pytest.fixture(scope="module", params=support.RELEASES)
def old(request, guest):
    folder = guest.folder
    old = support.Pinna(support.released(request.param) / "pinna")
    support.write_small_head(folder / "head.sofa")
    (folder / "turned.packet").write_bytes(struct.pack("<6d", 0, 0, 0, 40, 0, 0))
    sound = np.vstack([support.noise(FRAMES, 6, 0.02), np.zeros((FRAMES, 6), np.int32)])
    soundfile.write(folder / "in.wav", sound, 48000, "PCM_32")
    guest.run(f"old={old.program}\n{SCRIPT}")
    return old


@pytest.mark.parametrize("name", ["loaded", "restored"])
def test_the_card_plays_the_filter_that_the_release_designs(guest, old, name):
    old("export", guest.folder / "head.sofa", "--raw", "--dialogue", 3, "--as", "matrix",
        "-o", guest.folder / "matrix.wav")
    wanted = support.convolve(soundfile.read(guest.folder / "in.wav")[0],
                              support.read_matrix(guest.folder / "matrix.wav"))[:FRAMES]
    heard = np.fromfile(guest.folder / f"{name}.out", "<i4").reshape(-1, 2) / 2**31
    start = scipy.signal.correlate(heard[:, 0], wanted[:, 0], "valid").argmax()
    assert support.rms_db(heard[start:][:FRAMES] - wanted) < -120


def test_its_route_comes_back_and_its_status_has_only_grown(guest, old):
    then, now = (json.loads(guest.text(f"{name}.json")) for name in ("old", "new"))
    assert "Intel" in then["route"]["device"] and "FL" in guest.text("test.said")
    assert then.keys() <= now.keys()
    assert now["route"]["device"] == then["route"]["device"]
    assert now["filter"]["name"] == then["filter"]["name"] == "head.sofa"
