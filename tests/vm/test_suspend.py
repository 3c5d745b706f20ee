# SPDX-License-Identifier: GPL-2.0-or-later
"""Suspend and resume in the middle of a stream.

The guest's 9p mounts die in a suspend. So the selftest runs from memory, reports on the
console, and the guest resets itself without leaving an exit status.
"""

CASE = "suspend_loses_nothing_and_leaves_no_backlog"

# The first case reads every file that the second will need into the cache.
SCRIPT = f"""
cp "$PINNA_BUILD/selftests/device_test" /dev/shm
cd /dev/shm
exec 3>/proc/sysrq-trigger >/dev/ttyS0 2>&1
run() {{
    ./device_test -t unbind_ends_the_streams_and_bind_brings_a_card || true
    PINNA_SUSPEND=1 ./device_test -t {CASE} || true
    read -rt 1 <>/dev/ttyS0 || true
    echo b >&3
}}
run
"""


def test_streams_resume(guest):
    done = guest.run(SCRIPT, "--log", guest.folder / "console", check=False)
    assert "without the command's exit status" in done.stderr, done.stderr
    assert f"ok 1 global.{CASE}" in guest.text("console").splitlines(), guest.text("console")
