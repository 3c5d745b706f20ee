# SPDX-License-Identifier: GPL-2.0-or-later
"""alsa-lib's names for the card, and pinna setup without a sound server."""

import json
import shutil

import pytest

import support
from desktop import ALSA_51, ALSA_71, WAV_51, WAV_71, Desktop
from machine import CHOSEN_SYSTEMS

SOUNDS = {"converted": ALSA_51, "default": ALSA_51, "mapped": WAV_51, "wav51": WAV_51,
          "wav71": WAV_71, "surround51": ALSA_51, "surround71": ALSA_71, "front": ["FL", "FR"],
          "card-default": ALSA_71, "mpv": WAV_51}

# Latin-1, a default of the user's own, and no line break at the end
ASOUNDRC = (b'# caf\xe9\npcm.!default { type asym playback.pcm "sysdefault:Intel"\n'
            b'capture.pcm "plughw:Dummy" }')


@pytest.fixture(scope="module", params=CHOSEN_SYSTEMS)
def alsa(request, tmp_path_factory):
    desktop = Desktop(tmp_path_factory.mktemp("alsa"), request.param, "alsa")
    for name, speakers in SOUNDS.items():
        other = {"rate": 44100, "subtype": "FLOAT"} if name == "converted" else {}
        desktop.add_sound(name, speakers, **other)
    (desktop.folder / "asoundrc").write_bytes(ASOUNDRC)
    shutil.copy(support.FIXTURES / "setup-v1.json", desktop.folder)
    desktop.run("alsa.sh")
    return desktop


def content(alsa, name):
    return (alsa.folder / name).read_bytes()


@pytest.mark.parametrize("name", SOUNDS)
def test_each_channel_has_its_direction_and_the_old_software_volume(alsa, name):
    alsa.check_heard(name, -6)


def test_setup_loads_the_default_head_remembers_and_plays_the_test(alsa):
    assert not json.loads(alsa.output("no-filter"))["filter"]
    assert "default" in alsa.output("default-head")
    assert "ALSA now plays" in alsa.output("setup") and "front left" in alsa.output("setup")
    assert "route to hw:CARD=Intel,DEV=0 with a buffer of 300 ms" in alsa.output("remembered")


def test_names_are_listed(alsa):
    assert {"pinna", "pinna_wav51", "pinna_wav71", "surround51:CARD=Pinna,DEV=0",
            "surround71:CARD=Pinna,DEV=0"} <= set(alsa.output("hints").splitlines())


def test_the_microphone_and_other_cards_stay(alsa):
    assert "Dummy" in alsa.output("capture")
    assert "Dummy" in alsa.output("other-card")


def test_a_second_setup_changes_nothing(alsa):
    assert "front left" not in alsa.output("again")
    assert content(alsa, "asoundrc.first") == content(alsa, "asoundrc.second")
    assert alsa.text("record.first") == alsa.text("record.second")


def test_failures_explain_and_change_nothing(alsa):
    assert "without sudo" in alsa.output("sudo.out", 1)
    assert "hw:Nothing" in alsa.output("unknown", 1)
    assert "aplay" in alsa.output("busy", 1)
    assert content(alsa, "asoundrc.busy") == ASOUNDRC


def test_undo_puts_everything_back(alsa):
    alsa.output("undo")
    assert content(alsa, "asoundrc.undone") == ASOUNDRC + b"\n# added later\n"
    assert (alsa.folder / "asoundrc.undone").stat().st_mode & 0o777 == 0o640
    assert alsa.output("master.undone").count("[0.00dB]") == 2
    assert "route to" not in alsa.output("remembered.undone")
    assert "HDA Intel" in alsa.output("default.undone")


def test_a_named_output_keeps_its_software_volume_too(alsa):
    assert alsa.output("master.named").count("[-6.00dB]") == 2


def test_stored_records(alsa):
    assert "no sound server runs" in alsa.output("record-v1")
    assert "newer pinna" in alsa.output("record-v2", 1)
    assert "damaged" in alsa.output("record-cut", 1)
