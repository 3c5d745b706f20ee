# SPDX-License-Identifier: GPL-2.0-or-later
"""Reading the remembered settings. tests/unit/io/state.c writes them."""

import json
import os
import shutil

import pytest

from support import FIXTURES

root_only = pytest.mark.skipif(os.geteuid() != 0, reason="only root is so distrustful")


@pytest.fixture
def state(tmp_path, monkeypatch):
    path = tmp_path / "state" / "Pinna" / "state.json"
    path.parent.mkdir(parents=True)
    shutil.copyfile(FIXTURES / "state-v1.json", path)
    for entry in path, path.parent, path.parent.parent:
        entry.chmod(0o700)
    monkeypatch.setenv("PINNA_STATE_DIR", str(tmp_path / "state"))
    return path


def test_version_1(pinna, state):
    assert pinna("restore", "--show").stdout == (
        "Pinna: profile my-head.sofa at 96000 Hz\n"
        "Pinna: route to hw:CARD=DAC,DEV=0 with a buffer of 20 ms\n")
    assert "Nothing" in pinna("restore", "--show", "--card", "Other").stdout
    assert json.loads(pinna("restore", "--show", "--json").stdout) == {"cards": [
        {"card": "Pinna", "profile": "my-head.sofa", "rate_hz": 96000, "route_off": False,
         "route": {"device": "hw:CARD=DAC,DEV=0", "buffer_ms": 20}}]}


def test_unknown_members_and_control_characters(pinna, state):
    state.write_text('{"version": 1, "new": [], "profile": "a\\u001bb", "rate_hz": 48000,'
                     ' "route": null}')
    assert pinna("restore", "--show").stdout == "Pinna: profile a?b at 48000 Hz\nPinna: no route\n"


@pytest.mark.parametrize("text, cause", [
    ("", "damaged"),
    ('{"version": 1, "rate', "damaged"),
    ("[]", "damaged"),
    ('{"version": 1, "rate_hz": -1}', "damaged"),
    ('{"version": 1, "route": "hw:0"}', "damaged"),
    pytest.param('{"version": 1}' + " " * 70000, "damaged", id="oversized"),
    ('{"version": 2}', "later release"),
])
def test_bad_file(pinna, state, text, cause):
    state.write_text(text)
    line = pinna.error("restore", "--show")
    assert str(state) in line and cause in line


@root_only
@pytest.mark.parametrize("level", range(4))
@pytest.mark.parametrize("loosen", [lambda path: os.chown(path, 1000, 0),
                                    lambda path: path.chmod(0o770),
                                    lambda path: path.chmod(0o707)])
def test_root_refuses_what_others_can_write(pinna, state, level, loosen):
    path = [state, *state.parents][level]
    loosen(path)
    assert f"{path}: someone other than root" in pinna.error("restore", "--show")


@root_only
def test_root_refuses_a_link_into_a_users_folder(pinna, state, tmp_path):
    (tmp_path / "home").mkdir()
    os.chown(tmp_path / "home", 1000, 1000)
    state.symlink_to(shutil.move(state, tmp_path / "home"))
    assert "home: someone other than root" in pinna.error("restore", "--show")


def test_bad_card_number(pinna):
    assert "0 to 255" in pinna.error("restore", "--appeared", "x", status=2)
