# SPDX-License-Identifier: GPL-2.0-or-later
"""What make install says on Arch and Fedora, whose package managers are played by scripts."""

import os
import shlex
import subprocess

import pytest

from support import TOP

KERNEL = "6.99.1-test"

# Each has all packages but those in $ABSENT.
PROGRAMS = {
    "arch": {"pacman": '''
        option=$1 status=0; shift
        for name; do
            case " $ABSENT " in *" $name "*) status=127; [ $option != -T ] || echo $name; esac
        done
        exit $status'''},
    "fedora": {"dnf": "exit 1", "rpm": '''
        for name; do :; done
        case " $ABSENT " in *" $name "*) exit 1; esac'''},
}


@pytest.fixture
def refusal(tmp_path):
    """Runs the half of make install that comes before the build, and returns its one line."""
    def run(system, absent, **settings):
        for name, script in {"dpkg-query": "exit 1", "apt-get": "exit 1", "pacman": "exit 1",
                             "rpm": "exit 1", **PROGRAMS[system]}.items():
            (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
            (tmp_path / name).chmod(0o755)
        result = subprocess.run(
            ["fakeroot", TOP / "scripts/install", "--prepare"], capture_output=True, text=True,
            env={"PATH": f"{tmp_path}:{os.environ['PATH']}", "ABSENT": absent,
                 "HOME": str(tmp_path), "PREFIX": "/usr/local", "KVERSION": KERNEL, **settings})
        assert result.returncode == 1
        return result.stderr.splitlines()[-1]
    return run


@pytest.mark.parametrize("system, absent, command", [
    ("arch", "dkms lapacke libmysofa", "sudo pacman -S --needed dkms lapacke libmysofa"),
    ("fedora", "pkgconfig(netcdf) mysofa dkms",
     f"sudo dnf install pkgconfig(netcdf) mysofa dkms kernel-devel-{KERNEL}"),
])
def test_missing_packages_are_named_in_one_command(refusal, system, absent, command):
    line = refusal(system, f"pinna-dkms {absent}")
    assert shlex.split(line.partition("; run ")[2]) == command.split()


@pytest.mark.parametrize("system, command", [("arch", "pacman -R"), ("fedora", "dnf remove")])
def test_packaged_files_are_not_overwritten(refusal, system, command):
    assert refusal(system, "").endswith(f"sudo {command} pinna pinna-dkms")


def test_arch_whose_kernel_was_replaced_is_told_to_reboot(refusal):
    assert "reboot" in refusal("arch", "pinna-dkms")


@pytest.mark.parametrize("system", PROGRAMS)
def test_the_lists_can_be_overruled(refusal, system):
    assert "has no headers" in refusal(system, "pinna-dkms dkms", PINNA_INSTALL="no")
