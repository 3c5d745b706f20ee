# SPDX-License-Identifier: GPL-2.0-or-later
"""The window in a real login, under PipeWire and Wayland; tests/panel/login.py works it."""

import json

import numpy as np
import pytest
import soundfile

import support
from desktop import Desktop
from machine import CHOSEN_SYSTEMS


@pytest.fixture(scope="module", params=CHOSEN_SYSTEMS)
def desktop(request, tmp_path_factory):
    desktop = Desktop(tmp_path_factory.mktemp("panel"), request.param, "pipewire")
    support.write_small_head(desktop.folder / "a & b.sofa")
    (desktop.folder / "eq.txt").write_text("Filter: ON PK Fc 1000 Hz Gain 3 dB Q 1\n")
    desktop.run("panel.sh", "--wayland")
    return desktop


@pytest.fixture(scope="module")
def seen(desktop):
    return json.loads(desktop.text("seen.json"))


def peak_db(desktop, recording):
    return support.db(np.abs(soundfile.read(desktop.folder / recording)[0]).max() + 1e-9)


def test_every_step_ends_and_the_toolkit_has_no_complaint(desktop, seen):
    log = desktop.text("log")
    assert seen["failed"] == [], log[-4000:]
    assert not [line for line in log.splitlines() if "pinna-panel:" in line and "CRITICAL" in line]


def test_the_first_run_starts_the_link_and_leads_to_sound(desktop, seen):
    assert "/usr/local/bin/pinna link" in seen["link"] and seen["announced"] == ["FL"]
    assert -40 < peak_db(desktop, "heard") < -1


def test_plugged_headphones_show(seen):
    assert "USB" in seen["plugged"]


def test_it_works_on_after_the_servers_restart(desktop, seen):
    assert (seen["preset"], seen["clicked"]) == ("game", ["BR"])
    assert -70 < peak_db(desktop, "heard-usb") < -1


def test_a_file_is_chosen_and_another_dropped(seen):
    assert (seen["chosen"], seen["dropped"]) == (["eq.txt"], "a & b.sofa")


def test_on_another_workspace_it_sleeps(seen):
    assert seen["wakeups"] == 0


def test_closing_changes_nothing(seen):
    assert (seen["exit"], seen["unchanged"], seen["doctor"]) == (0, True, 0)
