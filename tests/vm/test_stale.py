# SPDX-License-Identifier: GPL-2.0-or-later
"""Whatever fails, the hardware never plays a frame twice."""

import json

import numpy as np
import pytest
import soundfile

RATE = 48000
FAULTS = ["killed", "stopped", "starved", "unrouted", "unbound"]

# Each frame holds its number, in two digits whose steps outlast the downmix and its dither.
BASE, STEP, FRAMES = 2000, 16, 10 * RATE

SCRIPT = """
# Starts the next part of the count, and waits until the hardware is playing it.
play() {
    aplay -q -D hw:Pinna -f dat -B 1000000 "/run/$1.raw" 2>/dev/null &
    player=$!
    await RUNNING cat /proc/asound/Pinna/pcm0p/sub0/status
    sleep 1
}

end() {
    kill -KILL $player || true
    wait $player || true
    sleep 0.6
}

cp ./*.raw /run
pinna route Intel --buffer 400
play killed
end

play stopped
kill -STOP $player
await XRUN cat /proc/asound/Pinna/pcm0p/sub0/status
sleep 0.6
kill -CONT $player
sleep 0.5
end

# A task of higher priority takes the CPU of the card's thread.
play starved
thread=$(grep -l '^pinna/' /proc/[0-9]*/comm 2>/dev/null | cut -d/ -f3)
taskset -p 1 "$thread"
taskset 2 timeout 60 taskset 1 chrt -f 99 sh -c \\
    'until read -r _ state </proc/asound/Intel/pcm0p/sub0/status && [ $state = XRUN ]; do :; done'
await '"xruns": *[1-9].*"route_lost"' pinna status --json
end
pinna status --json >status.json

play unrouted
pinna route off
pinna route Intel --buffer 400
sleep 0.6
end

play unbound
echo snd_pinna.0 >/sys/bus/platform/drivers/snd_pinna/unbind
end
cat /proc/asound/Intel/pcm0p/sub0/status >released
"""


@pytest.fixture(scope="module")
def heard(guest):
    """The numbers of the frames that reached the hardware, in their order."""
    for index, name in enumerate(FAULTS):
        high, low = np.divmod(index * FRAMES + np.arange(FRAMES), BASE)
        (STEP * (1 + np.stack([high, low], 1))).astype("<i2").tofile(guest.folder / f"{name}.raw")
    guest.run(SCRIPT, "--record", guest.folder / "hda.wav")
    samples = soundfile.read(guest.folder / "hda.wav", dtype="int16")[0]
    digits = np.round(samples[samples.any(axis=1)] / (STEP / 2)).astype(int) - 1
    assert digits.min() >= 0
    return digits @ [BASE, 1]


@pytest.mark.parametrize("fault", FAULTS)
def test_no_frame_returns(heard, fault):
    places = np.flatnonzero(heard // FRAMES == FAULTS.index(fault))
    assert len(places) > RATE // 10
    assert np.all(np.diff(heard[places[0]:places[-1] + 1]) > 0)


def test_the_faults_struck(guest, heard):
    status = json.loads(guest.text("status.json"))
    assert status["xruns"] >= 1 and status["route"]["xruns"] >= 1
    assert guest.text("released") == "closed\n"
    for fault in "killed", "unbound":
        assert np.sum(heard // FRAMES == FAULTS.index(fault)) < FRAMES
