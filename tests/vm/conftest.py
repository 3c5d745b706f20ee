# SPDX-License-Identifier: GPL-2.0-or-later
"""Fixtures for the tests that boot a VM, with the kernel that PINNA_KERNEL names."""

import subprocess

import pytest

import support

# What every script may call.
FUNCTIONS = r"""
send() { cat "$1.packet" >"/dev/udp/127.0.0.1/$2"; }

# await PATTERN COMMAND...
await() {
    for _ in {1..600}; do
        [[ $("${@:2}") =~ $1 ]] && return
        sleep 0.05
    done
    "${@:2}" >&2
    cat /run/*.err >&2
    return 1
}

await_yaw() { await "\"yaw[a-z_]*\": *$1(\.0+)?[^.0-9]" pinna status --json "${@:2}"; }
"""


class Guest:
    """A folder that the host and a guest share, and the way to run a script in it."""

    def __init__(self, folder):
        self.folder = folder

    def run(self, script, *options, check=True):
        (self.folder / "script").write_text(FUNCTIONS + script)
        command = [support.TOP / "tests/vm/run", "--share", self.folder, *options,
                   "--", "env", "-C", self.folder, "bash", "-eux", "script"]
        done = subprocess.run(command, capture_output=True, text=True, errors="replace")
        assert not check or done.returncode == 0, done.stdout + done.stderr
        return done

    def text(self, name):
        return (self.folder / name).read_text()


@pytest.fixture(scope="module")
def guest(tmp_path_factory):
    """Booting is slow, so the tests of a file share one run."""
    return Guest(tmp_path_factory.mktemp("guest"))
