# SPDX-License-Identifier: GPL-2.0-or-later
"""The real window, on the real module in a guest; session.py works it. Run make check-panel."""

import json
import os
import pathlib
import subprocess

import numpy as np
import pytest
import soundfile

import support
from listeners import Listener, Sitting, write_head

HERE = pathlib.Path(__file__).parent
SHARE = support.TOP / "helper/share/panel"


def write_answers(folder):
    """Those that a simulated listener gives to the same quiz on the host."""
    head = folder / "data/pinna/heads/small.sofa"
    head.parent.mkdir(parents=True)
    write_head(head, Title="Small")
    answers, answer = [], Listener(head).answerer(1)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_DATA_DIRS", str(folder / "share"))
        patch.setenv("PINNA_STATE_DIR", str(folder / "state"))
        Sitting(lambda *asked: answers.append(answer(*asked)) or answers[-1],
                "--heads", head.parent, "--seed", 1, "-o", folder / "p.pinna")
    (folder / "answers").write_text("\n".join(answers))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("panel")
    (folder / "share/libmysofa").mkdir(parents=True)
    support.write_small_head(folder / "share/libmysofa/default.sofa")
    write_answers(folder)
    (folder / "<b>bad & co.sofa").write_bytes(bytes(range(256)))
    (folder / "eq.txt").write_text("Filter: ON PK Fc 1000 Hz Gain 3 dB Q 1\n")
    passed = [f"{name}={os.environ[name]}" for name in ("PINNA_SHOTS", "ADW_DEBUG_COLOR_SCHEME")
              if name in os.environ]
    with open(folder / "log", "w") as log:
        done = subprocess.run(
            [support.TOP / "tests/vm/run", "--no-load", "--share", folder, "--timeout", "1500",
             "--record", folder / "heard.wav", "--", "env", "-C", folder, *passed,
             "PINNA_STATE_DIR=/run/state", "XDG_CACHE_HOME=/run/cache", "XDG_RUNTIME_DIR=/run",
             f"XDG_DATA_DIRS={folder}/share:/usr/share", f"XDG_DATA_HOME={folder}/data",
             f"PYTHONPATH={HERE.parent}", "dbus-run-session", "/usr/bin/python3", "-B",
             HERE / "session.py"], stdout=log, stderr=log)
    assert done.returncode == 0, (folder / "log").read_text()[-4000:]
    return folder


@pytest.fixture(scope="module")
def seen(folder):
    return json.loads((folder / "seen.json").read_text())


def test_every_step_ends_and_the_toolkit_has_no_complaint(folder, seen):
    log = (folder / "log").read_text()
    assert seen["failed"] == [], log[-4000:]
    assert not [line for line in log.splitlines() if "pinna-panel:" in line and "CRITICAL" in line]


def test_without_the_module_it_shows_the_doctors_finding(seen):
    assert "snd-pinna" in seen["finding"]


def test_the_first_run_leads_to_sound(folder, seen):
    assert "Intel" in seen["route"] and seen["announced"] == ["FL"]
    assert -40 < support.db(np.abs(soundfile.read(folder / "heard.wav")[0]).max()) < -1


def test_the_switch_and_a_preset(seen):
    assert seen["virtualised"][-3:] == [True, False, True]
    assert (seen["preset"]["name"], seen["preset"]["layout"]) == ("game", "7.1")


def test_a_speaker_is_dragged_heard_and_moved_by_key(seen):
    assert seen["clicked"] == ["BR"]
    assert seen["angles"].startswith("FL=45,BR=-1")


def test_a_slider_queues_no_old_designs_and_follows_a_command(seen):
    assert seen["slider_loads"] < 22 / 2
    assert seen["slider_follows"] == 2


def test_headphones_are_found_by_a_name_that_is_no_markup(seen):
    assert seen["correction"] == "Bang & Olufsen H9 [3rd gen] (pads: 100% #2?)"


def test_a_bad_file_is_named_and_changes_nothing(seen):
    assert "/<b>bad & co.sofa: is of no known kind" in seen["refusal"] and seen["unchanged"]


def test_a_correction_is_opened_and_saved_by_name(folder, seen):
    assert seen["saved"]["name"] == "mine" and seen["saved"]["options"]["upmix"]
    assert len(seen["saved"]["eq"]) == 1


def test_the_quiz_chooses_the_head(seen):
    assert "of 6 with the winner" in seen["scores"] and seen["head"] == "Small"


def test_a_hidden_window_sleeps(seen):
    assert seen["wakeups"] == 0


def test_closing_in_a_quiz_gives_the_filter_back(seen):
    assert (seen["exit"], seen["left"]) == (0, "game")


@pytest.mark.parametrize("command", [
    ["desktop-file-validate", SHARE / "org.pinna.Pinna.desktop"],
    ["appstreamcli", "validate", "--no-net", SHARE / "org.pinna.Pinna.metainfo.xml"]])
def test_the_desktop_files_are_valid(command):
    subprocess.run(command, check=True)
