# SPDX-License-Identifier: GPL-2.0-or-later
"""Fixtures for the tests that boot a VM, with the kernel that PINNA_KERNEL names."""

import subprocess

import pytest

import support


class Guest:
    """A folder that the host and a guest share, and the way to run a script in it."""

    def __init__(self, folder):
        self.folder = folder

    def run(self, script, *options, check=True):
        (self.folder / "script").write_text(script)
        command = [support.TOP / "tests/vm/run", "--timeout", "240", "--share", self.folder,
                   *options, "--", "env", "-C", self.folder, "bash", "-eux", "script"]
        done = subprocess.run(command, capture_output=True, text=True, errors="replace")
        assert not check or done.returncode == 0, done.stdout + done.stderr
        return done

    def text(self, name):
        return (self.folder / name).read_text()


@pytest.fixture(scope="module")
def guest(tmp_path_factory):
    """Booting is slow, so the tests of a file share one run."""
    return Guest(tmp_path_factory.mktemp("guest"))
