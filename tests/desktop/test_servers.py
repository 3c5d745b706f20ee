# SPDX-License-Identifier: GPL-2.0-or-later
"""pinna setup under real PipeWire with WirePlumber, and under real PulseAudio."""

import re
import subprocess

import pytest

from desktop import HERE, WAV_51, Desktop

# The servers' volumes are cubic.
HALF_VOLUME_DB = -18.06


@pytest.fixture(scope="module", params=["pipewire", "pulseaudio"])
def server(request, tmp_path_factory):
    archive = subprocess.check_output([HERE / "servers"], text=True).strip()
    desktop = Desktop(tmp_path_factory.mktemp(request.param))
    desktop.name = request.param
    desktop.add_sound("first", WAV_51, seconds=4)
    desktop.add_sound("after-login", WAV_51, seconds=4)
    desktop.run("server.sh", SERVER=request.param, ARCHIVE=archive)
    return desktop


def test_the_card_is_a_surround_output_and_nothing_more(server):
    assert re.search('Description: Pinna Virtual Surround 5.1$', server.output("sinks"), re.M)
    assert "output:surround-71" in server.output("cards")
    assert "Pinna" not in server.output("default.start")
    assert not re.search("alsa_input.*(Pinna|pinna)", server.output("sources"))


def test_setup_makes_it_the_default(server):
    assert f"{server.name} now plays" in server.output("setup").lower()
    assert "Pinna" in server.output("default.set")


@pytest.mark.parametrize("name", ["first", "after-login"])
def test_each_channel_has_its_direction_and_the_old_loudness(server, name):
    server.check_heard(name, HALF_VOLUME_DB)


def test_the_volume_drives_only_master(server):
    master, *others = server.output("mixer").split("Simple mixer control ")[1:]
    assert master.startswith("'Master'") and master.count("[-18.00dB]") == 2
    assert set(re.findall(r"\[(\S+)dB\]", "".join(others))) == {"0.00"}


def test_a_second_setup_changes_nothing(server):
    server.output("again")
    assert server.text("record.first") == server.text("record.second")


def test_failures_explain_and_change_nothing(server):
    assert "its own sound" in server.output("itself", 1)
    assert "has the capture" in server.output("busy", 1)
    assert "dummy" in server.output("default.busy")


def test_the_link_ends_with_its_output_and_moves_nowhere(server):
    assert "Pinna" not in server.output("streams.away")


def test_undo_puts_everything_back(server):
    server.output("undo")
    assert "dummy" in server.output("default.undone")
    assert "Pinna" not in server.output("streams.undone")
    assert "values=1000000" in server.output("pitch.undone")
    assert not server.text("left")
