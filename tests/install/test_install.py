# SPDX-License-Identifier: GPL-2.0-or-later
"""Installing in a clean Debian root, booting it, and removing. See docs/install.md.

tests/docs checks that each documented command for installing stands in this file, to the letter.
"""

import os
import pathlib
import shutil

import numpy as np
import pytest
import scipy.signal
import soundfile

from machine import CHECKOUT, Root, run
from support import TOP, noise

BUILD = pathlib.Path(os.environ.get("PINNA_BUILD", TOP / "build"))
AS_USER = "setpriv --reuid listener --regid listener --init-groups --reset-env "
FRAMES = 24000


def new_root(tmp_path_factory):
    root = Root(tmp_path_factory.mktemp("install"))
    yield root
    shutil.rmtree(root.path)
    (root.folder / "disk").unlink(missing_ok=True)


@pytest.fixture
def root(tmp_path_factory):
    yield from new_root(tmp_path_factory)


@pytest.fixture(scope="module")
def packaged(tmp_path_factory):
    """A root with the packages, its disk, and a sound to play. Its tests run in order."""
    for root in new_root(tmp_path_factory):
        root(f"mkdir -p {CHECKOUT}/build")
        for package in BUILD.glob("pinna*.deb"):
            shutil.copy(package, f"{root.path}{CHECKOUT}/build")
        root.type(
            "sudo apt install linux-headers-amd64 ./build/pinna_*.deb ./build/pinna-dkms_*.deb")
        sound = np.pad(noise(FRAMES, 6, peak=0.05), ((0, FRAMES), (0, 0)))
        soundfile.write(root.path / "srv/sound.wav", sound, 48000, "PCM_16")
        root("cd /srv; pinna design --layout 5.1 --raw -o mine.pinna; cp mine.pinna /root; "
             "pinna render --source mine.pinna --bits 16 sound.wav expected.wav")
        root.make_disk()
        yield root


def filter_name(status):
    return status["filter"] and status["filter"]["name"]


def routed_to(card):
    return lambda status: status["route"] and f"CARD={card}," in status["route"]["device"]


def difference(root, recording):
    """The largest error, in 16-bit steps, of a recording of the sound."""
    expected = soundfile.read(root.path / "srv/expected.wav")[0][:FRAMES]
    heard = soundfile.read(root.folder / recording)[0]
    start = scipy.signal.correlate(heard[:, 0], expected[:, 0], "valid").argmax()
    assert np.abs(expected).max() > 0.01
    return np.abs(heard[start:start + FRAMES] - expected).max() * 2**15


def test_dkms_builds_for_both_kernels(packaged):
    assert sorted(packaged.kernels) == ["6.1", "6.12"]
    for release in packaged.kernels.values():
        assert "installed" in packaged(f"dkms status pinna -k {release}")
        assert packaged(f"modinfo -k {release} -F vermagic snd-pinna").startswith(release)


def check_user_settings(guest):
    """A user's settings return at login, and root's do not come back over them."""
    guest(AS_USER + "pinna load --layout 7.1 --rate 44100")
    assert guest("find /home/listener -not -user listener") == ""
    guest("rmmod snd-pinna; modprobe snd-pinna")
    status = guest.status_when(routed_to("Intel"))
    assert (filter_name(status), status["rate_hz"]) == ("mine.pinna", 48000)

    guest("systemctl start user@1000")
    status = guest.status_when(lambda status: filter_name(status) == "default head")
    assert (status["filter"]["layout"], status["rate_hz"]) == ("7.1", 44100)
    assert routed_to("Intel")(status)
    assert guest("pinna restore; " + AS_USER + "pinna restore") == ""
    guest.plug_usb()
    assert guest.status_when(bool)["loads"] == status["loads"]

    assert "Loaded mine.pinna" in guest("pinna restore --force")
    assert guest("pinna restore --force") == ""


def test_first_boot(packaged):
    with packaged.boot("6.1") as guest:
        assert filter_name(guest.status_when(filter_name)) == "default head"
        assert "[0.00dB]" in guest("amixer -D hw:Pinna get Master")
        guest("amixer -q -D hw:Intel set Master 0dB unmute; pinna route hw:Intel --buffer 1000; "
              "pinna load /root/mine.pinna; rm /root/mine.pinna; pinna load --no-save")
        assert "not remembered" in guest("PINNA_STATE_DIR=/proc/none pinna load")
        assert "default head" in guest("journalctl -u 'pinna-restore@*' | cat")
        check_user_settings(guest)
        guest(AS_USER + "sudo udevadm trigger")
        guest.settle()


def test_reboot_and_replugging(packaged):
    play = "aplay -q -D pinna_wav51 --buffer-time 2000000 /srv/sound.wav; sleep 1.5"
    with packaged.boot("6.12") as guest:
        assert filter_name(guest.status_when(routed_to("Intel"))) == "mine.pinna"
        guest(play)

        guest.plug_usb()
        guest("pinna route hw:Audio --buffer 1000")
        guest.unplug_usb()
        guest.status_when(lambda status: not status["route"])
        assert "absent" in guest("pinna restore")
        guest.plug_usb()
        assert guest.status_when(routed_to("Audio"))["loads"] == 1
        guest("amixer -q -D hw:Audio set 'Audio Output Volume Control' 100% unmute")
        guest(play)
        assert "pinna" not in guest("systemctl --failed | cat")
    assert difference(packaged, "heard.wav") <= 1
    assert np.abs(soundfile.read(packaged.folder / "heard-usb.wav")[0]).max() > 0.005


def test_purge(packaged):
    packaged("rm /srv/* /root/mine.pinna; mkdir -p /var/lib/pinna/Pinna")
    packaged.type("sudo apt purge pinna pinna-dkms")
    assert packaged.traces() == []


def check_server(guest):
    guest("systemctl start pinna-server; timeout 90 sh -c "
          "'until journalctl -u pinna-server | grep -q Listening; do sleep 0.5; done'")
    token = guest(AS_USER + "sudo pinna-server --data /var/lib/pinna-server --new-token").split()
    guest(f"PINNA_TOKEN={token[-1]} pinna seat list")
    guest("printf '[Service]\\nNice=1\\n' >/run/edited; SYSTEMD_EDITOR='cp /run/edited' "
          "script -qec 'systemctl edit pinna-server' /dev/null")
    assert "Nice=1" in guest("systemctl cat pinna-server | cat")


def test_make_install_from_a_clone(root):
    """Installs what is committed, on a machine that lacks the libraries and the headers."""
    release = root.kernels["6.12"]
    run("git", "clone", "-q", "--bare", f"file://{TOP}", root.path / "tmp/origin.git")
    root(f"dpkg --purge linux-headers-6.12-amd64 linux-headers-{release}; "
         "chown -R listener: /tmp/origin.git; "
         f"{AS_USER} git clone -q file:///tmp/origin.git {CHECKOUT}")
    log = root.type("sudo make install", "6.12")
    assert f"prevents this): linux-headers-{release} linux-headers-6.12-amd64" in log
    root.type("sudo make uninstall")
    assert root.traces() == []

    root.type("sudo make install", "6.12")
    root.type("sudo make install-server")
    assert root(f"find {CHECKOUT} -not -user listener; mv {CHECKOUT} /tmp/away") == ""
    root(f"diff /usr/src/pinna-*/Kbuild /var/lib/dkms/pinna/[0-9]*/source/Kbuild; "
         f"dkms status pinna -k {release} | grep installed")

    root.make_disk()
    with root.boot("6.12") as guest:
        assert filter_name(guest.status_when(filter_name)) == "default head"
        check_server(guest)
    root(f"mkdir -p {CHECKOUT} /var/lib/pinna/Pinna; make -C /tmp/away uninstall-server")
    root.type("sudo /usr/local/lib/pinna/uninstall")
    assert root.traces() == []
