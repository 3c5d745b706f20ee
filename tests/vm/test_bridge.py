# SPDX-License-Identifier: GPL-2.0-or-later
"""The bridge follows a second card, whose clock is 200 ppm fast, for a real minute."""

import re

import numpy as np
import pytest

pytestmark = [pytest.mark.slow, pytest.mark.alone]

RATE = 48000
SECONDS = 60

SCRIPT = """
cp in.raw /run
amixer -q -c Other cset iface=PCM,name='Capture Pitch 1000000' 1000200
arecord -q --fatal-errors -D hw:Other -t raw -f S32_LE -c 2 -r 48000 -B 4000000 -F 100000 \
    /run/out.raw &
recorder=$!
pinna bridge hw:Other --buffer 1000 --report 1 >/run/reports &
until [[ -s /run/reports ]]; do sleep 0.2; done
aplay -q --fatal-errors -D hw:Pinna -f dat -B 4000000 -F 500000 /run/in.raw
sleep 2.5
kill $!
wait $!
kill $recorder
wait
cp /run/out.raw /run/reports .
"""


@pytest.fixture(scope="module")
def played(guest):
    samples = np.random.default_rng(1).integers(-8000, 8000, (SECONDS * RATE, 2), np.int16)
    samples[0] = 8000
    samples.tofile(guest.folder / "in.raw")
    guest.run(SCRIPT, "--param", "enable=1,1", "--param", "id=Pinna,Other")
    return samples


def test_no_frame_is_lost_or_repeated(guest, played):
    heard = np.fromfile(guest.folder / "out.raw", "<i4").reshape(-1, 2) / 65536
    sounding = np.flatnonzero(heard.any(axis=1))
    heard = heard[sounding[0]:sounding[-1] + 1]
    assert heard.shape == played.shape
    # Each card's downmix is a plain gain for stereo.
    gain = heard[0, 0] / played[0, 0]
    assert gain > 0.1 and np.abs(heard / gain - played).max() < 0.5


def test_pitch_follows_and_latency_holds(guest, played):
    text = guest.text("reports")
    latency, pitch, xruns = np.array(
        re.findall(r"latency (\S+) ms, pitch (\S+) ppm, .* xruns (\d+)", text), float).T
    print(f"latency {latency.min()} to {latency.max()} ms, pitch {pitch[-20:].mean():.0f} ppm")
    assert len(latency) > 0.9 * SECONDS and not xruns.any(), text
    assert abs(np.median(latency[-20:]) - np.median(latency[10:30])) < 5, text
    assert abs(pitch[-20:].mean() - 200) < 100, text
