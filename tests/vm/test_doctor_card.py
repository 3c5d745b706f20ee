# SPDX-License-Identifier: GPL-2.0-or-later
"""pinna doctor names each thing that is done to the real card."""

import json

import pytest

import support

SCRIPT = """
look() { "${@:2}" pinna doctor --json >"$1.json" || true; }
running() { until [[ $(<"/proc/asound/$1/status") == *RUNNING* ]]; do sleep 0.1; done; }

look fresh
pinna load head.pinna
arecord -q -D hw:Pinna -f dat -B 200000 /dev/null &
running Pinna/pcm0c/sub0
kill -STOP $!
until [[ $(</proc/asound/Pinna/pcm0c/sub0/status) == *XRUN* ]]; do sleep 0.1; done
look stopped
kill -CONT $!
running Pinna/pcm0c/sub0
look read
kill $!
wait

pinna route Intel
look routed
amixer -q -c Pinna -s <<<$'set Master mute\\nset Virtualizer off'
amixer -q -c Intel set Master 0
look muted
amixer -q -c Pinna -s <<<$'set Master 0 unmute\\nset Virtualizer on'
amixer -q -c Intel set Master 0dB mute
look zero
amixer -q -c Pinna set Master 0dB

cd /sys/bus/pci/drivers/snd_hda_intel
slot=$(echo 0*)
echo "$slot" >unbind
cd -
look unplugged
echo "$slot" >/sys/bus/pci/drivers/snd_hda_intel/bind
until [[ -e /dev/snd/controlC0 ]]; do sleep 0.1; done
aplay -q -D hw:Intel -f dat -B 500000 /dev/zero &
echo $! >holder
running Intel/pcm0p/sub0
look taken
kill $!

mount -t tmpfs none /usr/share/libmysofa
look headless
cp "$(command -v pinna)" /run/pinna
chmod 600 /dev/snd/*
look stranger env PATH=/run /usr/bin/setpriv --reuid 65534 --regid 65534 --clear-groups
rmmod snd-pinna
look unloaded
"""


@pytest.fixture(scope="module")
def findings(guest):
    support.Pinna()("design", "-o", guest.folder / "head.pinna")
    guest.run(SCRIPT)
    return lambda name: {each["id"]: each
                         for each in json.loads(guest.text(f"{name}.json"))["findings"]}


@pytest.mark.parametrize("name, problems, notes", [
    ("fresh", "no-filter no-route", ""),
    ("stopped", "", "capture-stopped xruns"),
    ("read", "", ""),
    ("routed", "", ""),
    ("muted", "surround-off muted hardware-volume-zero", ""),
    ("zero", "volume-zero hardware-muted", ""),
    ("unplugged", "route-lost", ""),
    ("taken", "route-lost device-busy", ""),
    ("headless", "route-lost", "default-head-missing"),
    ("stranger", "no-permission", ""),
    ("unloaded", "module-not-loaded", ""),
])
def test_cause(findings, name, problems, notes):
    found = findings(name)
    assert [key for key in found if found[key]["verdict"] == "problem"] == problems.split()
    manual = (support.TOP / "docs/reference/troubleshooting.md").read_text()
    for key in (problems + " " + notes).split():
        assert found[key]["cure"] and f"`{key}`" in manual


def test_names_the_device_and_its_holder(findings, guest):
    assert "hw:CARD=Intel,DEV=0" in findings("routed")["output"]["text"]
    assert "unplugged" in findings("unplugged")["route-lost"]["text"]
    holder = f"aplay (process {guest.text('holder').strip()})"
    assert holder in findings("taken")["device-busy"]["text"]
