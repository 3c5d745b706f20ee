# SPDX-License-Identifier: GPL-2.0-or-later
"""pinna setup under real PipeWire with WirePlumber, and under real PulseAudio."""

import itertools
import json
import re

import pytest

from desktop import WAV_51, Desktop
from machine import CHOSEN_SYSTEMS

SOUNDS = ["first", "mpv", "after-login", "without-systemd"]


@pytest.fixture(scope="module", ids="-".join,
                params=itertools.product(CHOSEN_SYSTEMS, ["pipewire", "pulseaudio"]))
def server(request, tmp_path_factory):
    desktop = Desktop(tmp_path_factory.mktemp("server"), *request.param)
    for name in *SOUNDS, "half", "upgraded":
        desktop.add_sound(name, WAV_51, seconds=3)
    for name in "direct", "beside-upgraded":
        desktop.add_sound(name, ["FL", "FR"], seconds=2)
    desktop.run("server.sh")
    return desktop


def test_the_servers_do_not_warn_of_our_files(server):
    lines = re.findall(r"^.* (?:wireplumber|pipewire|pulseaudio|systemd)\S*\[\d+\]: .*",
                       server.text("journal"), re.M)
    assert any("wireplumber" in line.lower() or "pulseaudio" in line.lower() for line in lines)
    assert not [line for line in lines
                if re.search(r"(?i)pinna\S*\.(lua|conf|rules)|pinna\S*\.service:\d|\blua\b", line)]


def test_the_card_is_a_surround_output_and_nothing_more(server):
    assert server.output("sinks").count("Description: Pinna Virtual Surround") == 1
    assert ("output:surround-71" in server.output("cards")) == (server.server == "pulseaudio")
    assert "pinna" not in server.output("default.start").lower()
    assert not re.search("alsa_input.*(Pinna|pinna)", server.output("sources"))


def test_setup_makes_it_the_default(server):
    assert f"{server.server} now plays" in server.output("setup").lower()
    assert "pinna" in server.output("default.set").lower()


@pytest.mark.parametrize("name", SOUNDS)
def test_each_channel_has_its_direction_and_the_outputs_own_loudness(server, name):
    server.check_heard(name, 0)


def test_the_keys_set_the_outputs_volume_once_and_each_keeps_its_own(server):
    """The emulated volumes are not true to their scales, so a direct sound is the measure."""
    direct_db = server.levels_db("direct").max()
    assert direct_db < -2
    server.check_heard("half", direct_db)
    for name in "volume.shared", "volume.away", "volume.back":
        server.output(name)
    master, *others = server.output("mixer").split("Simple mixer control ")[1:]
    assert master.startswith("'Master'") and master.count("[0.00dB]") == 2
    assert set(re.findall(r"\[(\S+)dB\]", "".join(others))) == {"0.00"}


def test_moving_the_stream_chooses_an_output(server):
    assert "dummy" in json.loads(server.text("record.moved"))["device"]


def test_an_upgrade_turns_an_absent_output_down_before_it_plays(server):
    """The emulated codec can lose its volume with a change of profile, with or without Pinna."""
    assert server.output("hardware.upgraded").count("[-18.00dB]") == 2
    print(server.levels_db("direct").max(), server.levels_db("beside-upgraded").max())
    server.check_heard("upgraded", server.levels_db("beside-upgraded").max())


def test_a_second_setup_changes_nothing(server):
    server.output("again")
    assert server.text("record.first") == server.text("record.second")


def test_failures_explain_and_change_nothing(server):
    assert "its own sound" in server.output("itself", 1)
    if server.server == "pulseaudio":
        assert "has the capture" in server.output("busy", 1)
        assert "dummy" in server.output("default.busy")


def test_it_stays_the_default_while_another_output_stands_in(server):
    assert "pinna" in server.output("default.away").lower()


def test_undo_puts_everything_back(server):
    server.output("undo")
    assert "dummy" in server.output("default.undone")
    assert "pinna" not in server.output("streams.undone").lower()
    assert "values=1000000" in server.output("pitch.undone")
    assert not server.text("left")
