# SPDX-License-Identifier: GPL-2.0-or-later
"""pinna track --auto in a real login, with headphones that uhid makes."""

import json

import pytest

import head_trackers
import support
from desktop import Desktop
from machine import CHOSEN_SYSTEMS


class WithKeys(head_trackers.Usual):
    descriptor = head_trackers.KEYBOARD + head_trackers.Usual.descriptor


@pytest.fixture(scope="module", params=CHOSEN_SYSTEMS)
def tracked(request, tmp_path_factory):
    desktop = Desktop(tmp_path_factory.mktemp("tracking"), request.param, "pipewire")
    for name, device in ("usual", head_trackers.Usual), ("keyboard", WithKeys):
        head_trackers.write(desktop.folder / name, device,
                            {"ahead": (0, 0, 0, 0), "yaw": (40, 0, 0, 0)})
    head_trackers.build(desktop.folder / "uhid_tracker")
    support.write_small_head(desktop.folder / "head.sofa")
    desktop.run("tracking.sh")
    return desktop


@pytest.mark.parametrize("login", [1, 2])
def test_it_starts_when_the_tracker_appears(tracked, login):
    tracked.output(f"turned.{login}")
    tracked.output(f"gone.{login}")


def test_until_then_it_sleeps_and_leaves_the_filter_alone(tracked):
    tracked.output("on")
    assert json.loads(tracked.output("waiting"))["pose"] is None
    assert int(tracked.text("idle.wakeups")) == 0
    assert "--auto off" in tracked.output("twice", 1)


def test_a_keyboard_is_not_granted(tracked):
    tracked.output("keyboard.readable", 1)


def test_off_leaves_nothing(tracked):
    tracked.output("off")
    tracked.output("running", 1)
    assert not tracked.text("left")
