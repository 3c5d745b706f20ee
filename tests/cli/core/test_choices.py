# SPDX-License-Identifier: GPL-2.0-or-later
"""The head and the outputs' settings, without a card. tests/vm/test_outputs_card.py has one."""

import json
import pathlib
import shutil

import numpy as np
import pytest

from support import FIXTURES, peak_filter, random_responses, write_matrix, write_small_head


@pytest.fixture
def state(pinna, tmp_path, monkeypatch):
    """A laptop's outputs, in version 1 of their files."""
    folder = tmp_path / "state" / "Pinna"
    folder.mkdir(parents=True)
    folder.parent.chmod(0o700)
    folder.chmod(0o700)
    for fixture, name in [("outputs-v1.json", "outputs.json"), ("correction-v1.eq", "output-2.eq")]:
        shutil.copyfile(FIXTURES / fixture, folder / name)
        (folder / name).chmod(0o600)
    monkeypatch.setenv("PINNA_STATE_DIR", str(folder.parent))
    monkeypatch.setenv("PULSE_SERVER", f"unix:{tmp_path}/no-server")
    set_up(folder, always_virtual="")
    pathlib.Path("eq.txt").write_text(peak_filter(500, 3, 1)[0])
    return folder


def set_up(state, **members):
    record = json.loads((FIXTURES / "setup-v1.json").read_text())
    (state / "setup.json").write_text(json.dumps({**record, **members}).replace("1.0,", "1,"))
    (state / "setup.json").chmod(0o600)


def outputs(pinna, *words):
    return json.loads(pinna("outputs", *words, "--json").stdout)["outputs"]


def column(pinna, key):
    return [row[key] for row in outputs(pinna)]


def test_version_1(pinna, state):
    assert pinna("outputs").stdout == (
        "   1  Speakers (Built-in Audio): plain stereo; not in use\n"
        "*  2  Headphones (Built-in Audio): surround\n"
        "      Corrected for own.txt\n"
        "   3  HDMI 2 (Built-in Audio): surround; not in use\n")
    assert column(pinna, "kind") == ["loudspeakers", "headphones", "hdmi"]
    assert column(pinna, "virtualise") == ["auto", "auto", "on"]


def test_a_setup_of_the_first_release_keeps_its_output_virtualised(pinna, state):
    set_up(state)
    assert column(pinna, "virtualised") == [False, True, True]
    set_up(state, output="alsa_output.pci-0000_00_1f.3.analog-stereo")
    assert column(pinna, "virtualised") == [True, True, True]


@pytest.mark.parametrize("name", ["1", "SPEAK", "alsa_card.pci-0000_00_1f.3#loudspeakers"])
def test_a_change_is_to_one_output_and_one_choice(pinna, state, name):
    before = outputs(pinna)
    row, = outputs(pinna, name, "--correction", "eq.txt")
    assert row == {**before[0], "correction": {"name": "eq.txt", "credit": None, "applied": True}}
    assert outputs(pinna, name, "--profile", "game") == [{**row, "profile": "game",
                                                          "virtualised": True}]
    assert outputs(pinna, name, "--profile", "none", "--virtualise", "off") == \
        [{**row, "virtualise": "off"}]
    assert outputs(pinna)[1:] == before[1:]
    assert not (state / "output-1.pinna").exists()


def test_forgetting_drops_the_settings_and_their_files(pinna, state):
    pinna("outputs", "hdmi", "--forget")
    pinna("outputs", "--forget")
    assert column(pinna, "correction") == [None, None] and column(pinna, "playing") == [False, True]
    assert not list(state.glob("output-*"))


@pytest.mark.parametrize("words, cause", [
    (["built-in", "--virtualise", "off"], "several outputs"),
    (["4", "--virtualise", "off"], "no output"),
    (["--virtualise", "off", "--profile", "nothing.pinna"], "nothing.pinna"),
    (["--profile", "game", "--correction", "state/Pinna/setup.json"], "setup.json")])
def test_a_refused_change_changes_nothing(pinna, state, words, cause):
    before = outputs(pinna)
    assert cause in pinna.error("outputs", *words)
    assert outputs(pinna) == before


def test_unknown_members_are_kept(pinna, state):
    stored = json.loads((state / "outputs.json").read_text())
    stored["later"] = stored["outputs"][0]["later"] = 7
    (state / "outputs.json").write_text(json.dumps(stored))
    pinna("outputs", "1", "--virtualise", "on")
    stored["outputs"][0]["virtualise"] = "on"
    assert json.loads((state / "outputs.json").read_text()) == stored


@pytest.mark.parametrize("text, cause", [('{"version": 1, "pres', "damaged"),
                                         ('{"version": 2}', "later release")])
def test_settings_that_cannot_be_read_are_not_overwritten(pinna, state, text, cause):
    (state / "outputs.json").write_text(text)
    assert cause in pinna.error("headphones", "eq.txt")
    assert (state / "outputs.json").read_text() == text


def test_a_damaged_correction_can_be_replaced(pinna, state):
    (state / "output-2.eq").write_bytes((state / "output-2.eq").read_bytes()[:-9])
    assert "choose it again" in pinna("headphones").stderr
    assert "eq.txt" in pinna("headphones", "eq.txt").stdout


def test_the_presets_use_the_chosen_head_and_profiles_their_own(pinna):
    write_small_head("head.sofa")
    default = pinna.matrix("game")
    pinna("design", "game", "-o", "whole.pinna")
    pinna("design", "head.sofa", "--dialogue", 6, "-o", "me.pinna")
    assert json.loads(pinna("head", "me.pinna", "--json").stdout)["chosen"]
    np.testing.assert_array_equal(
        pinna.matrix("game"), pinna.matrix("head.sofa", "--layout", "7.1", "--room", "none"))
    np.testing.assert_array_equal(pinna.matrix("whole.pinna"), default)
    assert "default head" in pinna("head", "default").stdout
    np.testing.assert_array_equal(pinna.matrix("game"), default)


def test_a_finished_filter_is_no_head(pinna):
    write_matrix("matrix.wav", random_responses(2, 8), ["FL", "FR"])
    assert "no head" in pinna.error("head", "matrix.wav")
    assert "default head" in pinna("head").stdout
