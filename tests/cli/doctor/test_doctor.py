# SPDX-License-Identifier: GPL-2.0-or-later
"""pinna doctor names what is wrong with a made-up machine, and the cure."""

import json
import shutil

import pytest

from support import TOP

RELEASE = (TOP / "VERSION").read_text().strip()
KERNEL = "6.12.9-test"
MODULES = f"lib/modules/{KERNEL}"
LOADED = "sys/module/snd_pinna"
SHIM = "sys/firmware/efi/efivars/{}-605dab50-e046-4300-abb6-3dd810dd8b23"
SECURE_BOOT = "sys/firmware/efi/efivars/SecureBoot-8be4df61-93ca-11d2-aa0d-00e098032b8c"
KEY = "\x30\x02\0our certificate"
ON, OFF = "\6\0\0\0\1", "\6\0\0\0\0"

HEALTHY = {
    "proc/sys/kernel/osrelease": f"{KERNEL}\n",
    "proc/asound/cards": " 0 [PCH            ]: HDA-Intel - HDA Intel PCH\n"
                         "                      HDA Intel PCH at 0xf7f10000 irq 33\n"
                         "12 [Sofa           ]: Pinna - Pinna Virtual Surround\n"
                         "                      Pinna Virtual Surround\n",
    "etc/os-release": 'NAME="Debian GNU/Linux"\nID=debian\n',
    f"{MODULES}/build/Makefile": "",
    f"{MODULES}/modules.dep": "updates/dkms/snd-pinna.ko.xz: kernel/sound/core/snd.ko.xz\n",
    f"{LOADED}/version": f"{RELEASE}\n",
    "usr/sbin/dkms": "",
    f"usr/src/pinna-{RELEASE}/dkms.conf": "",
    **{f"dev/snd/{node}": "" for node in ("controlC12", "hwC12D0", "pcmC12D0p", "pcmC12D0c")},
}
UNLOADED = {LOADED: None}
UNBUILT = {**UNLOADED, f"{MODULES}/modules.dep": "kernel/sound/core/snd.ko.xz:\n"}
NO_HEADERS = {**UNBUILT, f"{MODULES}/build": None}
LOCKED = {**UNLOADED, SECURE_BOOT: ON, "var/lib/dkms/mok.pub": KEY,
          SHIM.format("MokListRT"): "\6\0\0\0another certificate"}
MODPROBE = {"module-not-loaded": "sudo modprobe snd-pinna"}


@pytest.fixture
def root(tmp_path):
    """Makes the healthy machine with some changes, in which None deletes."""
    def make(changes):
        for name, text in [*HEALTHY.items(), *changes.items()]:
            path = tmp_path / "root" / name
            if text is None:
                shutil.rmtree(path) if path.is_dir() else path.unlink()
            else:
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_text(text)
        return tmp_path / "root"
    return make


def problems(pinna, folder):
    done = pinna.run("doctor", "--json", "--root", folder)
    report = json.loads(done.stdout)
    found = {each["id"]: each["cure"] for each in report["findings"]
             if each["verdict"] == "problem"}
    assert (done.returncode, report["healthy"]) == ((1, False) if found else (0, True))
    return found


@pytest.mark.parametrize("changes, cures", [
    ({}, {}),
    ({f"{MODULES}/build": None}, {}),
    (UNLOADED, MODPROBE),
    (UNBUILT, {"module-not-built": f"dkms install pinna/{RELEASE} -k {KERNEL}"}),
    ({**UNBUILT, "usr/sbin/dkms": None}, {"module-not-built": "apt install dkms"}),
    ({**UNBUILT, "usr/src": None}, {"module-not-built": "make install"}),
    (NO_HEADERS, {"headers-missing": "apt install", "module-not-built": "dkms install"}),
    ({**UNLOADED, MODULES: None}, {"kernel-replaced": "reboot"}),
    (LOCKED, {"key-not-enrolled": "mokutil --import /var/lib/dkms/mok.pub", **MODPROBE}),
    ({**LOCKED, "var/lib/shim-signed/mok/MOK.der": KEY},
     {"key-not-enrolled": "--import /var/lib/shim-signed/mok/MOK.der", **MODPROBE}),
    ({**LOCKED, SHIM.format("MokNew"): ON + KEY}, {"key-not-enrolled": "blue screen", **MODPROBE}),
    ({**UNLOADED, SECURE_BOOT: ON}, {"key-not-enrolled": "framework.conf", **MODPROBE}),
    ({**LOCKED, SHIM.format("MokListRT"): ON + KEY + "more"}, MODPROBE),
    ({**LOCKED, SECURE_BOOT: OFF}, MODPROBE),
    ({**LOCKED, SHIM.format("MokSBStateRT"): ON}, MODPROBE),
    ({**LOCKED, "sys/kernel/security/lockdown": "[none] integrity\n"}, MODPROBE),
    ({f"{LOADED}/version": "0.9\n"}, {"version-mismatch": "make install"}),
    ({f"{LOADED}/version": "0.9\n", "usr/share/doc/pinna-dkms/copyright": ""},
     {"version-mismatch": "pinna-dkms"}),
    ({"proc/asound/cards": "--- no soundcards ---\n"}, {"no-card": "enable"}),
    ({"dev/snd/hwC12D0": None}, {"no-device-node": "udevadm"}),
])
def test_cause_and_cure(pinna, root, changes, cures):
    found = problems(pinna, root(changes))
    assert list(found) == list(cures)
    assert all(cure in found[name] for name, cure in cures.items()), found
    manual = (TOP / "docs/reference/troubleshooting.md").read_text()
    assert all(f"`{name}`" in manual for name in found)


@pytest.mark.parametrize("os_release, cure", [
    ('ID=linuxmint\nID_LIKE="ubuntu debian"', f"apt install linux-headers-{KERNEL}"),
    ("ID=fedora\r\n", f"dnf install kernel-devel-{KERNEL}"),
    ("ID='endeavouros'\nID_LIKE='arch'\n", "pacman -S linux-zen-headers"),
    ("NAME=debian\nID=search\n", f"install the headers of Linux {KERNEL}"),
])
def test_cure_fits_the_distribution(pinna, root, os_release, cure):
    folder = root({**NO_HEADERS, "etc/os-release": os_release,
                   f"usr/{MODULES}/pkgbase": "linux-zen\n"})
    assert problems(pinna, folder)["headers-missing"].endswith(cure)


@pytest.mark.parametrize("system, cure", [("fedora", "make rpm"), ("arch", "makepkg")])
def test_packages_are_mended_with_packages(pinna, root, system, cure):
    changes = {f"{LOADED}/version": "0.9\n", "etc/os-release": f"ID={system}\n"}
    assert "make install" in problems(pinna, root(changes))["version-mismatch"]
    changes["usr/share/licenses/pinna-dkms/LICENSE"] = ""
    assert cure in problems(pinna, root(changes))["version-mismatch"]


def test_text_is_readable_and_clean(pinna, root):
    done = pinna.run("doctor", "--root", root({f"{LOADED}/version": "%s\x1b[2J\n"}))
    lines = done.stdout.splitlines()
    assert lines[1].startswith("PROBLEM ") and lines[1].endswith("module is %s?[2J")
    assert lines[2].split()[0] == "Cure:"
    assert done.stderr.startswith("pinna: 1 problem found; ")


def test_root_must_be_a_machine(pinna):
    assert "nowhere/proc" in pinna.error("doctor", "--root", "nowhere")


def test_a_faulty_asoundrc_is_not_taken_for_a_lack_of_rights(pinna, tmp_path):
    (tmp_path / ".asoundrc").write_text("pcm.mine { type ] }\n")
    assert "~/.asoundrc" in pinna.error("status", env={"HOME": tmp_path})
