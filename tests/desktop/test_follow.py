# SPDX-License-Identifier: GPL-2.0-or-later
"""Under PipeWire the sound follows the output, at that output's volume, whatever breaks."""

import json
import re

import pytest

from desktop import Desktop
from machine import CHOSEN_SYSTEMS

AFTER_FAULTS = ["back", "killed", "restarted", "rate", "resumed", "rebooted", "upgraded"]
SEVEN_ONE = "FL FR FC LFE BL BR SL SR".split()


@pytest.fixture(scope="module", params=CHOSEN_SYSTEMS)
def followed(request, tmp_path_factory):
    desktop = Desktop(tmp_path_factory.mktemp("follow"), request.param, "pipewire")
    for name in ["loud", "usb", "usb-again", "wiring", *AFTER_FAULTS]:
        desktop.add_sound(name, SEVEN_ONE, seconds=1.5)
    for name in "direct", "direct-usb", "direct-usb-again", "direct-resumed", "direct-rebooted":
        desktop.add_sound(name, ["FL", "FR"])
    desktop.run("follow.sh")
    return desktop


def test_there_is_one_sink_with_an_icon_and_a_name_that_stays(followed):
    sinks = followed.output("sinks")
    assert re.findall(r"(?i)^\s*Name: (.*pinna.*)", sinks, re.M) == ["pinna"]
    assert 'device.icon_name = "audio-headphones"' in sinks
    assert re.findall(r"(?i)\S*pinna\S*", followed.output("sources")) == ["pinna.monitor"]
    assert followed.output("default.7.1") == "pinna\n"


def test_setup_starts_the_link_through_its_unit(followed):
    assert followed.output("unit") == "active\n"


def test_the_keys_reach_the_outputs_full_volume(followed):
    followed.check_heard("loud", 0)


def test_the_sound_moves_within_two_seconds(followed):
    seconds = {event: float(end) - float(start)
               for event, start, end in map(str.split, followed.text("settled").splitlines())}
    print({event: round(taken, 2) for event, taken in seconds.items()})
    assert len(seconds) == 6 and max(seconds.values()) < 2


@pytest.mark.parametrize("name", ["usb", "usb-again"])
def test_new_headphones_get_the_sound_and_keep_their_volume(followed, name):
    followed.output("volume.replugged")
    direct_db = followed.levels_db(f"direct-{name}", "heard-usb").max()
    print(f"{followed.system} {name}: {direct_db:.1f} dB past Pinna")
    followed.check_heard(name, direct_db, "heard-usb")


@pytest.mark.parametrize("name", AFTER_FAULTS)
def test_the_sound_comes_back_as_loud_as_it_was(followed, name):
    """The emulated volumes are not true to their scales, so a direct sound is the measure.

    The emulated codec also forgets its volume in a suspend or a reboot, with or without Pinna.
    """
    assert followed.levels_db("direct").max() < -2
    direct = f"direct-{name}" if name in ("resumed", "rebooted") else "direct"
    followed.check_heard(name, followed.levels_db(direct).max())


def test_the_keys_show_the_volume_of_the_output(followed):
    for event in "first", "back", "upgraded", "undone":
        followed.output(f"volume.{event}")


def test_the_rate_changes_while_a_program_plays(followed):
    assert json.loads(followed.text("rate.json"))["rate_hz"] == 44100


@pytest.mark.parametrize("finding", ["not-default", "output-muted", "output-at-zero", "link-muted",
                                     "link-down", "output-gone", "link-loops"])
def test_the_doctor_finds_it_while_nothing_plays_and_its_cure_works(followed, finding):
    findings = json.loads(followed.text(f"doctor.{finding}"))["findings"]
    assert finding in [row["id"] for row in findings if row["verdict"] == "problem"]
    if finding not in ("output-gone", "link-loops"):
        assert "No problem found" in followed.output(f"cured.{finding}")


def test_a_null_sink_is_no_output(followed):
    assert "virtual" in followed.output("null", 1)
    assert "connect the headphones" in followed.output("null.alone", 1)


def test_no_wiring_howls(followed):
    assert followed.text("howls").split() == 3 * ["[null,null]"]


def test_undo_leaves_no_sink_that_could_become_the_default(followed):
    assert "pinna" not in followed.output("sinks.undone").lower()
