# SPDX-License-Identifier: GPL-2.0-or-later
"""Which hidraw devices udev is told to grant."""

import pathlib

import pytest

from head_trackers import KEYBOARD, Other, Usual, items


@pytest.mark.parametrize("descriptor, granted", [
    (Usual.descriptor, True), (Other.descriptor, True), (KEYBOARD, False),
    (Usual.descriptor + KEYBOARD, False), (KEYBOARD + Other.descriptor, False),
    (Usual.descriptor.replace(items("usage=0xe1"), items("usage=0x73")), False),
    (Usual.descriptor[:-2], False), (b"", False)], ids=range(8))
def test_only_head_trackers(pinna, descriptor, granted):
    pathlib.Path("descriptor").write_bytes(descriptor)
    assert pinna.run("track", "--probe", "descriptor").returncode == (not granted)


def test_auto_takes_nothing_that_a_login_could_misread(pinna):
    assert "on or off" in pinna.error("track", "--auto", "maybe", status=2)
    assert "pinna load" in pinna.error("track", "film", "--auto", "on", status=2)
    assert "--hid" in pinna.error("track", "--auto", "on", "--hid", "/dev/a b$c", status=2)
