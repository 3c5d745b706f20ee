# SPDX-License-Identifier: GPL-2.0-or-later
"""The bridge refuses loops, outlives faults, and leaves the pitch as it found it."""

import re

import numpy as np
import pytest
import soundfile

pytestmark = [pytest.mark.slow, pytest.mark.alone]

RATE = 48000

ASOUNDRC = """
pcm.chain { type plug; slave.pcm { type dmix; ipc_key 7117; slave.pcm "hw:Pinna" } }
pcm.both {
    type multi
    slaves { a { pcm "hw:Other"; channels 1 } b { pcm "hw:Pinna"; channels 1 } }
    bindings { 0 { slave a; channel 0 } 1 { slave b; channel 0 } }
}
"""

SCRIPT = """
refused() { ! timeout 60 pinna bridge "${@:2}" 2>"$1.err"; }
pitch() { amixer -c Pinna "$1" iface=PCM,name='Capture Pitch 1000000' "${@:2}" | tail -1; }
cpu_ticks() { awk '{ print $14 + $15 }' "/proc/$bridge/stat"; }

# Waits for a new report that matches $2, and keeps it as $1.
await_report() {
    : >/run/reports
    until grep -m1 "$2" /run/reports >"$1"; do kill -USR1 $bridge; sleep 0.3; done
}

start() {
    : >/run/reports
    pinna bridge "$@" --report 1 >>/run/reports &
    bridge=$!
    until [[ -s /run/reports ]]; do kill -0 $bridge; sleep 0.2; done
}

cp asoundrc ~/.asoundrc
cp noise.raw /run
refused itself hw:Pinna
refused chain chain --wait
refused both both
refused missing hw:Nowhere
pinna route --card Other Pinna
refused through hw:Other
refused routed --card Other hw:Intel
pinna route --card Other off

pitch cset 1000007
start hw:Intel --buffer 300
await_report asleep idle
aplay -q -D hw:Pinna -f dat -B 2000000 /dev/zero &
await_report woken playing
refused second hw:Other
aplay -q -D hw:Pinna -f dat -B 2000000 -d 3 /run/noise.raw &
sleep 1.5
kill -STOP $bridge
sleep 1
kill -CONT $bridge
wait $!
await_report late 'playing.* xruns [1-9]'

echo 1 >/sys/module/suspend/parameters/pm_test_delay
echo devices >/sys/power/pm_test
echo freeze >/sys/power/state
sleep 0.5
await_report resumed playing
grep state /proc/asound/{Pinna/pcm0c,Intel/pcm0p}/sub0/status >resumed.states

driver=/sys/bus/pci/drivers/snd_hda_intel
slot=$(basename $driver/0*)
echo "$slot" >$driver/unbind
await_report gone waiting
before=$(cpu_ticks)
sleep 2
echo $(($(cpu_ticks) - before)) >gone.ticks
echo "$slot" >$driver/bind
await_report back playing

pinna route Other
await_report yielded waiting
pitch cget >yielded.pitch
pinna route off
await_report again playing
sleep 1
pitch cget >steered.pitch
kill $bridge
wait $bridge
pitch cget >left.pitch

# alsaloop stands for a sound server whose output is the card.
alsaloop -C hw:Other -P hw:Pinna -t 300000 -S none &
aplay -q -D hw:Pinna -f dat -B 2000000 /run/noise.raw &
refused echo hw:Other --buffer 400
pitch cget >echo.pitch
"""


@pytest.fixture(scope="module")
def done(guest):
    noise = np.random.default_rng(1).integers(-1000, 1000, (40 * RATE, 2), np.int16)
    noise.tofile(guest.folder / "noise.raw")
    (guest.folder / "asoundrc").write_text(ASOUNDRC)
    guest.run(SCRIPT, "--param", "enable=1,1", "--param", "id=Pinna,Other",
              "--record", guest.folder / "heard.wav")
    return guest


@pytest.mark.parametrize("name, cause", [
    ("itself", "hw:Pinna: leads to hw:Pinna"),
    ("chain", "chain: leads to hw:Pinna"),
    ("both", "both: leads to hw:Pinna"),
    ("through", "hw:Other: leads to hw:Pinna"),
    ("echo", "hw:Other: sends the sound back to hw:Pinna"),
    ("missing", "hw:Nowhere: cannot open"),
    ("routed", "pinna route off"),
    ("second", "another program has the capture"),
])
def test_refusal(done, name, cause):
    assert cause in done.text(f"{name}.err").splitlines()[-1]


@pytest.mark.parametrize("name", ["woken", "late", "resumed", "back", "again"])
def test_plays_on_with_no_backlog(done, name):
    assert float(re.search(r"latency (\S+) ms", done.text(name))[1]) < 450


def test_both_ends_run_after_suspend(done):
    assert done.text("resumed.states").count("RUNNING") == 2


def test_waits_without_spinning(done):
    assert int(done.text("gone.ticks")) < 100


def test_repeats_nothing_when_it_is_late(done):
    heard = soundfile.read(done.folder / "heard.wav", dtype="int16")[0]
    runs = np.lib.stride_tricks.sliding_window_view(heard[:, 0], 8)
    runs = runs[(np.abs(runs) > 2).all(axis=1)]
    assert len(runs) > RATE // 2
    assert len(np.unique(runs, axis=0)) == len(runs)


def test_pitch_is_put_back(done):
    assert "1000007" not in done.text("steered.pitch")
    for name in "yielded", "left", "echo":
        assert "values=1000007" in done.text(f"{name}.pitch")
