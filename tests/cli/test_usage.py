# SPDX-License-Identifier: GPL-2.0-or-later
"""Help, version and mistakes on the command line."""

import os
import re
import shlex

import pytest
import soundfile

from support import TOP, noise

COMMANDS = ["array design", "array sphere", "bridge", "db add", "db import", "db list",
            "db remove", "db score", "design", "doctor", "export", "link", "list", "load",
            "match", "measure", "render", "restore", "route", "seat add", "seat assign",
            "seat enrol", "seat forget", "seat list", "seat release", "seat revoke", "seat run",
            "seat token", "set", "setup", "show",
            "status", "test", "track"]


def test_version(pinna):
    assert pinna("--version").stdout == f"pinna {(TOP / 'VERSION').read_text().strip()}\n"


def test_overview_lists_every_command(pinna):
    assert sorted(re.findall(r"^  (\w+(?: \w+)?)  ", pinna("--help").stdout, re.M)) == COMMANDS


@pytest.mark.parametrize("command", COMMANDS)
def test_help(pinna, command):
    words = command.split()
    text = pinna(*words, "--help").stdout
    assert text == pinna("help", *words).stdout
    assert max(map(len, text.splitlines())) <= 80
    manual = "".join(page.read_text() for page in (TOP / "docs").glob("*.md"))
    assert all(f"--{name}" in manual for name in re.findall(r"--(?:\[no-\])?([a-z-]+)", text))

    # The example is a valid command line: it fails, if at all, for what it names.
    example = shlex.split(text.split("Example:")[1].rstrip("& \n"))
    assert example[:1 + len(words)] == ["pinna", *words]
    elsewhere = ["--card", "NoSuchCard"] if "--card" in text else []
    assert pinna.run(*example[1:], *elsewhere).returncode in (0, 1)


def test_a_family_lists_and_completes_its_members(pinna):
    members = [command[3:] for command in COMMANDS if command.startswith("db ")]
    text = pinna("db", "--help").stdout
    assert text == pinna("help", "db").stdout and re.findall(r"^  db (\w+)", text, re.M) == members
    for before in (["db"], ["help", "db"]):
        assert re.findall(r"^\w+", pinna("complete", "--", *before, "").stdout, re.M) == members


@pytest.mark.parametrize("words, cause", [
    ("", "no command"),
    ("frob", "unknown command 'frob'"),
    ("array sphere -o a", "or give --count N"),
    ("array sphere m.txt --count 4 -o a", "given once"),
    ("array sphere --count 65 -o a", "3 to 64"),
    ("array design a.sofa", "--output is missing"),
    ("array design a.sofa --layout 5.1 -o p", "take the place of a --layout"),
    ("array design a.sofa --json -o -", "both need standard output"),
    ("db", "db needs a second word"),
    ("db frob", "unknown command 'db frob'"),
    ("db add e.db --hrtf h", "--headphones is missing; usage: pinna db add DB"),
    ("db list e.db --replace", "see pinna db list --help"),
    ("match --db e.db in.wav", "--output is missing"),
    ("match --db e.db in.wav --method mean -o p", "regression or bands"),
    ("design", "--output is missing"),
    ("design -o", "needs a value"),
    ("design a b -o p", "unexpected argument 'b'"),
    ("design --lay 5.1 -o p", "unknown option '--lay'"),
    ("design --no-layout -o p", "unknown option"),
    ("design --layout 9.1 -o p", "stereo, 5.1, 7.1"),
    ("design --block 100 -o p", "512 or 1024"),
    ("export -o p", "--as is missing"),
    ("export --as matrix --rate 1e9 -o p", "8000 to 192000"),
    ("export --as matrix --rate 44100.5 -o p", "--rate cannot be"),
    ("export --as matrix -o p.flac", "FLAC cannot"),
    ("load --rate 12345", "44100, 48000"),
    ("render in.wav", "too few"),
    ("render --bits 8 in.wav o.wav", "16, 24 or 32"),
    ("render --bits 32 in.wav o.flac", "FLAC cannot"),
    ("render in.wav o.mp3", "only WAV and FLAC"),
    ("seat token guest", "operator, station or seat"),
    ("seat token seat", "name it"),
    ("seat token station 12A", "only a seat's token"),
    ("show --plot p.jpg", ".png or .svg"),
    ("design --name a/b", "--name cannot be"),
    ("status --raw", "unknown option"),
    ("test XX", "no speaker"),
    ("track --osc 65536", "1 to 65535, or off"),
    ("track --updates 0", "1 to 500"),
    ("render --bypass --poses p.csv in.wav o.wav", "cannot follow"),
])
def test_wrong_usage(pinna, words, cause):
    soundfile.write("in.wav", noise(10, 2), 48000)
    assert cause in pinna.error(*words.split(), status=2)
    assert os.listdir() == ["in.wav"]


@pytest.mark.parametrize("command", ["load", "status", "test", "track"])
def test_missing_card(pinna, command):
    assert "Pinna card" in pinna.error(command, "--card", "NoSuchCard")


def test_a_file_name_stays_text(pinna):
    line = pinna.error("design", "-o", "p", "--", "-tête %s%n\n\x1b[2J\udcff")
    assert line.startswith("pinna: -tête %s%n ?[2J?: cannot open")
