# SPDX-License-Identifier: GPL-2.0-or-later
"""Presets and stored profiles."""

import json
import os
import pathlib
import shutil
import subprocess

import numpy as np
import pytest

from support import PINNA, TOP, noise, random_responses, write_matrix

USER = pathlib.Path("user/pinna/profiles")
SYSTEM = pathlib.Path("system/pinna/profiles")


@pytest.fixture(autouse=True)
def shelves(pinna, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "user"))
    monkeypatch.setenv("XDG_DATA_DIRS", str(tmp_path / "system"))
    for taps in (8, 16):
        write_matrix(f"{taps}.wav", random_responses(2, taps), ["FL", "FR"])


def listed(pinna):
    return {row["name"]: row for row in json.loads(pinna("list", "--json").stdout)["profiles"]}


def taps(pinna, source):
    return pinna.matrix(source).shape[-1]


@pytest.mark.parametrize("name, options", [
    ("film", "--room cinema"),
    ("Music", "--layout stereo --room studio"),
    ("GAME", "--layout 7.1 --room none"),
    ("game --layout stereo", "--layout stereo --room none"),
])
def test_presets(pinna, name, options):
    assert np.array_equal(pinna.matrix(*name.split()), pinna.matrix(*options.split()))


def test_a_name_serves_as_its_source_in_any_case(pinna):
    pinna("design", "8.wav", "--name", "Ma tête")
    pinna("design", "16.wav", "--name", "MA TÊTE")
    assert os.listdir(USER) == ["Ma tête.pinna"]
    assert np.array_equal(pinna.render(noise(99, 2), "--source", "ma tête"),
                          pinna.render(noise(99, 2), "--source", "16.wav"))


def test_who_wins(pinna):
    SYSTEM.mkdir(parents=True)
    os.mkdir("music")
    pinna("design", "8.wav", "-o", SYSTEM / "music.pinna")
    assert taps(pinna, "music") == 8 and listed(pinna)["music"]["kind"] == "system"
    assert "your own" in pinna("design", "16.wav", "--name", "music").stderr
    assert taps(pinna, "music") == 16 and listed(pinna)["music"]["kind"] == "user"
    os.rmdir("music")
    shutil.copy("8.wav", "music")
    assert taps(pinna, "music") == 8


def test_without_xdg_data_home(pinna, tmp_path, monkeypatch):
    monkeypatch.delenv("XDG_DATA_HOME")
    monkeypatch.setenv("HOME", str(tmp_path))
    pinna("design", "8.wav", "--name", "a")
    assert os.listdir(".local/share/pinna/profiles") == ["a.pinna"]
    monkeypatch.delenv("HOME")
    assert list(listed(pinna)) == ["film", "game", "music", "night"]


@pytest.mark.parametrize("name", ["", "..", "../a", "/a", ".a", "-a", "a\nb", "\udcff", "a" * 64])
def test_bad_names(pinna, name):
    assert "--name cannot be" in pinna.error("design", "8.wav", "--name", name, status=2)
    assert not os.path.exists("user")


def test_a_path_is_never_a_name(pinna):
    pinna("design", "8.wav", "--name", "a")
    for path in ("./a", "../profiles/a", os.path.abspath("a")):
        assert "No such file" in pinna.error("show", path)
    assert "neither a file nor a profile's name" in pinna.error("show", "b")


def test_damaged_files_do_not_stop_the_list(pinna):
    pinna("design", "8.wav", "--block", 128, "--name", "good")
    (USER / "cut.pinna").write_bytes((USER / "good.pinna").read_bytes()[:50])
    os.mkfifo(USER / "fifo.pinna")
    (USER / "notes.txt").touch()
    rows = listed(pinna)
    assert list(rows) == ["cut", "fifo", "good", "film", "game", "music", "night"]
    assert [name for name in rows if rows[name]["error"]] == ["cut", "fifo"]
    assert rows["good"]["options"] == {"block": 128}
    text = pinna("list").stdout
    assert text.count("unusable") == 2 and "--block 128" in text
    assert "cut.pinna" in pinna.error("show", "cut")


@pytest.mark.parametrize("before", ["load", "show", "render --source"])
def test_bash_completes_names_beside_files(pinna, before):
    pinna("design", "8.wav", "--name", "mine")
    pathlib.Path("my.sofa").touch()
    script = '. "$1"; COMP_LINE="pinna $3 m" COMP_POINT=99 _pinna "$2" m; echo "${COMPREPLY[@]}"'
    words = subprocess.check_output(
        ["bash", "-c", script, "-", TOP / "helper/share/completion/pinna.bash", PINNA, before])
    assert sorted(words.split()) == [b"mine", b"music", b"my.sofa"]
