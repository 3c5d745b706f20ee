# SPDX-License-Identifier: GPL-2.0-or-later
"""Installing on a clean Debian system, booting it, and removing. See docs/reference/install.md.

tests/docs checks that each documented command for installing stands in this file, to the letter.
"""

import json
import shlex
import time

import numpy as np
import pytest
import scipy.signal
import soundfile

from machine import CHECKOUT, CHOSEN_SYSTEMS, System
from reader import type_quietly
from support import noise

FRAMES = 24000
NEWEST = -1


@pytest.fixture(scope="module", params=CHOSEN_SYSTEMS)
def name(request):
    return request.param


@pytest.fixture
def clean(name, tmp_path):
    with System(name, "base", tmp_path) as system:
        yield system


@pytest.fixture(scope="module")
def packaged(name, tmp_path_factory):
    """A system with the packages and a sound to play. Its tests run in order."""
    folder = tmp_path_factory.mktemp("install")
    files = folder / "files"
    files.mkdir()
    # They are built elsewhere, so that no library is there only because the build needed it.
    with System(name, "base", tmp_path_factory.mktemp("deb")) as builder:
        type_quietly(builder, "make deb")
        builder.type(f"sudo cp build/*.deb {files}", "--share", files)

    sound = np.pad(noise(FRAMES, 6, peak=0.05), ((0, FRAMES), (0, 0)))
    soundfile.write(files / "sound.wav", sound, 48000, "PCM_16")
    with System(name, "base", folder) as system:
        system.type(f"mkdir build; cp {files}/*.deb build; sudo cp {files}/sound.wav /srv",
                    "--share", files)
        type_quietly(
            system,
            "sudo apt install linux-headers-amd64 ./build/pinna_*.deb ./build/pinna-dkms_*.deb")
        system.enter("--root", "--share", files, "--", "sh", "-ec",
                     "cd /srv; pinna design --layout 5.1 --raw -o mine.pinna; cp mine.pinna /root; "
                     f"pinna render --source mine.pinna --bits 16 sound.wav {files}/expected.wav")
        yield system


def traces(system):
    """Every path named for Pinna, and every module index that knows it."""
    return system(f"find / -xdev -path {CHECKOUT} -prune -o -path /tmp -prune -o "
                  "-iname '*pinna*' -not -name '*.sofa' -print; "
                  "grep -l 'snd.pinna' /lib/modules/*/modules.* || true").split()


def status_when(guest, condition):
    deadline = time.monotonic() + 300
    while not condition(status := json.loads(guest("pinna status --json"))):
        assert time.monotonic() < deadline, (status, guest("journalctl -b -n 40 | cat"))
        time.sleep(0.5)
    return status


def filter_name(status):
    return status["filter"] and status["filter"]["name"]


def routed_to(card):
    return lambda status: status["route"] and f"CARD={card}," in status["route"]["device"]


def difference(system, recording):
    """The largest error, in 16-bit steps, of a recording of the sound."""
    expected = soundfile.read(system.folder / "files/expected.wav")[0][:FRAMES]
    heard = soundfile.read(system.folder / recording)[0]
    start = scipy.signal.correlate(heard[:, 0], expected[:, 0], "valid").argmax()
    assert np.abs(expected).max() > 0.01
    return np.abs(heard[start:start + FRAMES] - expected).max() * 2**15


def test_dkms_builds_for_every_kernel(packaged):
    assert len(packaged.kernels) == (2 if packaged.name == "12" else 1)
    for release in (kernel.name for kernel in packaged.kernels):
        assert "installed" in packaged(f"dkms status pinna -k {release}")
        assert packaged(f"modinfo -k {release} -F vermagic snd-pinna").startswith(release)


def check_user_settings(guest):
    """A user's settings return at login, and root's do not come back over them."""
    guest.log_in()
    guest.user("pinna load --layout 7.1 --rate 44100")
    guest.log_out()
    assert guest("find /home/listener -not -user listener") == ""
    guest("rmmod snd-pinna; modprobe snd-pinna")
    status = status_when(guest, routed_to("Intel"))
    assert (filter_name(status), status["rate_hz"]) == ("mine.pinna", 48000)

    guest.log_in()
    status = status_when(guest, lambda status: filter_name(status) == "default head")
    assert (status["filter"]["layout"], status["rate_hz"]) == ("7.1", 44100)
    assert routed_to("Intel")(status)
    assert guest("pinna restore") + guest.user("pinna restore") == ""
    guest.plug_usb()
    assert status_when(guest, bool)["loads"] == status["loads"]

    assert "Loaded mine.pinna" in guest("pinna restore --force")
    assert guest("pinna restore --force") == ""


def test_first_boot(packaged):
    with packaged.boot() as guest:
        assert filter_name(status_when(guest, filter_name)) == "default head"
        assert "[0.00dB]" in guest("amixer -D hw:Pinna get Master")
        # Debian 13's udev rule restores the HDA card's volumes whenever another card comes.
        guest("amixer -q -D hw:Intel set Master 0dB unmute; alsactl store Intel")
        guest("pinna route hw:Intel --buffer 1000; "
              "pinna load /root/mine.pinna; rm /root/mine.pinna; pinna load --no-save")
        assert "not remembered" in guest("PINNA_STATE_DIR=/proc/none pinna load")
        assert "default head" in guest("journalctl -u 'pinna-restore@*' | cat")
        check_user_settings(guest)
        guest.user("sudo udevadm trigger")
        guest.settle()


def test_reboot_and_replugging(packaged):
    play = "aplay -q -D pinna_wav51 --buffer-time 2000000 /srv/sound.wav; sleep 1.5"
    with packaged.boot(NEWEST, steady=True) as guest:
        assert filter_name(status_when(guest, routed_to("Intel"))) == "mine.pinna"
        guest(play)

        guest.plug_usb()
        guest("pinna route hw:Audio --buffer 1000")
        guest.unplug_usb()
        status_when(guest, lambda status: not status["route"])
        assert "absent" in guest("pinna restore")
        guest.plug_usb()
        assert status_when(guest, routed_to("Audio"))["loads"] == 1
        guest("amixer -q -D hw:Audio set 'Audio Output Volume Control' 100% unmute")
        guest(play)
        assert "pinna" not in guest("systemctl --failed | cat")
    assert difference(packaged, "heard.wav") <= 1
    assert np.abs(soundfile.read(packaged.folder / "heard-usb.wav")[0]).max() > 0.005


def test_purge(packaged):
    packaged("rm /srv/* /root/mine.pinna; mkdir -p /var/lib/pinna/Pinna")
    packaged.type("sudo apt purge pinna pinna-dkms")
    assert traces(packaged) == []


def check_server(guest, name):
    guest("systemctl start pinna-server; timeout 90 sh -c "
          "'until journalctl -u pinna-server | grep -q Listening; do sleep 0.5; done'")
    guest.log_in()
    command = "sudo pinna-server --data /var/lib/pinna-server --new-token"
    # The manual says to give the whole path there.
    if name == "testing":
        command = command.replace("sudo ", "sudo /usr/local/bin/")
    token = guest.user(command).split()
    guest(f"PINNA_TOKEN={token[-1]} pinna seat list")
    # The file is the editor's last argument; newer versions of systemd put a line number first.
    editor = 'for file; do :; done; printf "%s\\n" "[Service]" Nice=1 >"$file"'
    guest(f"printf %s {shlex.quote(editor)} >/run/editor")
    guest("SYSTEMD_EDITOR='sh /run/editor' script -qec 'systemctl edit pinna-server' /dev/null")
    assert "Nice=1" in guest("systemctl cat pinna-server | cat")


def test_make_install_from_a_clone(clean):
    """Installs what is committed, on a machine that lacks the libraries and the headers."""
    release = clean.kernels[0].name
    clean(f"dpkg --purge linux-headers-amd64 linux-headers-{release}")
    type_quietly(clean, "sudo apt install make")
    log = type_quietly(clean, "sudo make install")
    assert f"prevents this): linux-headers-{release} linux-headers-" in log
    assert "linux-headers-amd64" in clean("apt-mark showmanual")
    type_quietly(clean, "sudo make uninstall")
    assert traces(clean) == []

    type_quietly(clean, "sudo make install")
    type_quietly(clean, "sudo make install-server")
    assert clean(f"find {CHECKOUT} -not -user listener; mv {CHECKOUT} /tmp/away") == ""
    clean(f"diff /usr/src/pinna-*/Kbuild /var/lib/dkms/pinna/[0-9]*/source/Kbuild; "
          f"dkms status pinna -k {release} | grep installed")

    # For script, since systemctl edit wants a terminal
    clean("apt-get -q install bsdutils")
    with clean.boot() as guest:
        assert filter_name(status_when(guest, filter_name)) == "default head"
        check_server(guest, clean.name)
    clean("mkdir -p /var/lib/pinna/Pinna; make -C /tmp/away uninstall-server")
    clean.type("sudo /usr/local/lib/pinna/uninstall")
    assert traces(clean) == []
