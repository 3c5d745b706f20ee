# SPDX-License-Identifier: GPL-2.0-or-later
"""The commands that route, with tests/vm/modules/quirky.c and with the real USB driver."""

import json
import os
import re

import numpy as np
import pytest

import support

pytestmark = pytest.mark.slow

RATE = 48000
SOUND = (support.noise(4800, 2, 0.1, 1) >> 16).astype("<i2")

QUIRKY = r"""
habit() { echo "$2" >"/sys/module/quirky/parameters/$1"; }
controls() { amixer -c Quirky contents >"$1.controls"; }
driver() { echo quirky >"/sys/bus/platform/drivers/quirky/$1"; }
status() { pinna status --json >"$1.json"; }
doctor() { pinna doctor --json >"$1.doctor" || true; }

await_starts() { until (($(</sys/module/quirky/parameters/starts) >= $1)); do sleep 0.1; done; }

listen() {
    aplay -q -D hw:Pinna -f dat /run/sound.raw
    await SETUP cat "/proc/asound/Quirky/pcm$2p/sub0/status"
    cat /proc/asound/Quirky/played >"$1.played"
}

cp sound.raw "$(command -v pinna)" /run
PATH=/run:$PATH
modprobe quirky left_as_data=1

pinna route Quirky
controls analog
pinna route hw:Quirky,4
controls second
listen second 4

amixer -q -c Quirky cset "name=IEC958 Playback Switch,index=1" off
doctor muted
pinna restore --appeared 7
controls restored

driver unbind
driver bind
pinna restore --appeared 7
listen replugged 4

pinna route hw:Quirky,1
pinna route hw:Quirky,5
pinna route off
exec 3<>/dev/snd/pcmC7D3p
pinna route hw:Quirky,3 && exit 1
exec 3>&-
controls ended
pinna setup --no-test --output hw:Quirky,3
controls setup

habit starts 0
habit refusing 1
aplay -q --fatal-errors -D hw:Pinna -f dat -B 2000000 /dev/zero &
await_starts 14
habit refusing 0
await '"running": true' pinna status --json
status recovered

pinna route off
habit starts 0
habit refusing 1
pinna route hw:Quirky,3
await stalled pinna status --json
status given-up
cat /sys/module/quirky/parameters/starts >starts

# On a very slow machine the wait can be over before the doctor has looked.
examine_wait() { pinna route hw:Quirky,3 && doctor waiting && cat waiting.doctor; }
await route-waiting examine_wait

pinna route hw:Quirky,3
driver unbind
status unplugged
kill $!
"""

USB = r"""
cp sound.raw "$(command -v pinna)" "$(command -v aplay)" /run
PATH=/run:$PATH
modprobe -a xhci-pci snd-usb-audio
until [[ -e /dev/snd/controlC2 ]]; do sleep 0.1; done
aplay -q -D hw:Pinna -f dat /run/sound.raw
pinna route hw:2 --buffer 20
# The clock of a guest that sleeps would count the stalls of a busy host.
chrt --idle 0 sh -c 'while :; do :; done' &
for _ in 1 2 3 4; do
    aplay -q -D hw:Pinna -f dat /run/sound.raw
    sleep 1
done
kill $!
pinna status --json >usb.json
"""


@pytest.fixture(scope="module")
def quirky(guest):
    SOUND.tofile(guest.folder / "sound.raw")
    guest.run(QUIRKY)
    return guest


def status(guest, name):
    return json.loads(guest.text(f"{name}.json"))


def problems(guest, name):
    return {each["id"] for each in json.loads(guest.text(f"{name}.doctor"))["findings"]
            if each["verdict"] == "problem"}


def opened(guest, name):
    """The switches that are on, and the channel statuses that say audio."""
    found = re.findall(r"name='IEC958 Playback (\w+)'(.*)\n.*\n *: values=(on|\[AES0=0x00)",
                       guest.text(f"{name}.controls"))
    return {control + number for control, number, _ in found}


SECOND_HDMI = {"Switch,index=1", "Default,index=1"}
THREE_PORTS = SECOND_HDMI | {"Switch,index=16", "Default,index=16", "Default,device=5"}


@pytest.mark.parametrize("name, controls", [
    ("analog", set()),
    ("second", SECOND_HDMI),
    ("restored", SECOND_HDMI),
    ("ended", THREE_PORTS),
    ("setup", THREE_PORTS | {"Switch", "Default"}),
])
def test_only_a_routed_output_is_switched_on_and_it_stays_on(quirky, name, controls):
    assert opened(quirky, name) == controls


@pytest.mark.parametrize("name", ["second", "replugged"])
def test_hdmi_is_heard(quirky, name):
    played = np.fromfile(quirky.folder / f"{name}.played", "<i4").reshape(-1, 2)
    # With no filter, the card plays stereo at half its level.
    heard = np.rint(played / 2**15)
    np.testing.assert_array_equal(heard[heard.any(axis=1)], SOUND[SOUND.any(axis=1)])


@pytest.mark.parametrize("name, problem", [("muted", "digital-off"), ("waiting", "route-waiting")])
def test_doctor_explains_the_silence(quirky, name, problem):
    assert problems(quirky, name) - {"no-filter"} == {problem}
    assert f"`{problem}`" in (support.TOP / "docs/reference/troubleshooting.md").read_text()


def test_a_start_is_tried_for_seconds_while_the_program_plays_on(quirky):
    recovered = status(quirky, "recovered")
    assert (recovered["streams"], recovered["route"]["running"]) == (1, True)
    given_up = status(quirky, "given-up")
    assert (given_up["streams"], given_up["route"], given_up["route_lost"]) == (1, None, "stalled")
    assert given_up["frames"] - recovered["frames"] > 8 * RATE
    assert int(quirky.text("starts")) == 26


def test_a_card_can_be_unplugged_while_it_is_waited_for(quirky):
    unplugged = status(quirky, "unplugged")
    assert (unplugged["streams"], unplugged["route_lost"]) == (1, "unplugged")


@pytest.mark.skipif(os.environ.get("PINNA_KERNEL") == "6.1",
                    reason="under Linux 6.1, QEMU's USB card stalls when any program restarts it")
def test_usb_holds_a_buffer_of_20_ms(guest):
    SOUND.tofile(guest.folder / "sound.raw")
    qemu = ["-device", "qemu-xhci", "-audiodev", "none,id=usb",
            "-device", "usb-audio,audiodev=usb"]
    guest.run(USB, "--steady", *(word for each in qemu for word in ("--qemu", each)))
    after = status(guest, "usb")
    assert (after["route"]["buffer_frames"], after["route"]["xruns"]) == (960, 0)
    assert after["frames"] > 4 * (len(SOUND) + RATE // 2)
