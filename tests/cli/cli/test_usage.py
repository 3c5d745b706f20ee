# SPDX-License-Identifier: GPL-2.0-or-later
"""Help, version and mistakes on the command line."""

import collections
import json
import os
import re
import shlex
import subprocess

import pytest
import soundfile

from seats import SERVER
from support import FIXTURES, PINNA, TOP, noise

COMMANDS = ["array design", "array sphere", "bridge", "db add", "db import", "db list",
            "db remove", "db score", "design", "doctor", "export", "head", "headphones",
            "heads get", "heads list", "link", "list", "load", "match", "measure", "off", "on",
            "outputs", "quiz", "render", "restore",
            "route", "seat add", "seat assign", "seat enrol", "seat forget", "seat list",
            "seat release", "seat revoke", "seat run", "seat token", "set", "setup", "show",
            "status", "test", "toggle", "track"]

REPORTERS = {"array design", "db list", "db score", "doctor", "head", "headphones", "heads list",
             "list", "outputs", "quiz", "restore", "route", "seat list", "seat token", "set",
             "show", "status"}

# Where a command's value is of another kind than the rest have.
OWN_VALUES = {("setup", "output"): "DEVICE", ("pinna-server", "listen"): "ADDRESS:PORT"}

UNITS = ("db", "dbfs", "deg", "frames", "hz", "ms", "percent", "us")
COUNTS = {"channels", "directions", "measurements", "ratio", "seatings", "taps"}


@pytest.fixture(autouse=True)
def no_server(monkeypatch):
    """Without a token, the examples of pinna seat reach nobody."""
    monkeypatch.delenv("PINNA_TOKEN", raising=False)


def run(command, *words):
    program = [SERVER] if command == "pinna-server" else [PINNA, *command.split()]
    return subprocess.run([*program, *words], capture_output=True, text=True, timeout=60)


@pytest.fixture(scope="module")
def helps():
    return {command: run(command, "--help-all").stdout
            for command in [*COMMANDS, "pinna-server"]}


def options(text):
    """The letter, the name and the value's name of each option in a help."""
    return re.findall(r"^  (?:-(\w), )?--(?:\[no-\])?([a-z-]+)(?: (\[?[A-Z:]+\]?)(?=\s))?", text,
                      re.M)


def test_an_option_has_one_form_everywhere(helps):
    forms, letters = collections.defaultdict(set), collections.defaultdict(set)
    for command, text in helps.items():
        names = [name for _, name, _ in options(text)]
        assert len(names) == len(set(names)) == len(re.findall(r"^  -", text, re.M)), command
        for letter, name, value in options(text):
            if OWN_VALUES.get((command, name)) != value:
                forms[name].add((letter, value))
            letters[letter].add(name)
    assert {name: found for name, found in forms.items() if len(found) > 1} == {}
    assert all(len(names) == 1 for letter, names in letters.items() if letter)
    assert not {"S", "SEC", "PCM", "PATH"} & {value for (_, value), in forms.values()}
    assert {command for command, text in helps.items() if "  --json " in text} == REPORTERS


def test_every_help_has_one_shape(helps):
    for command, text in helps.items():
        name = command if command == "pinna-server" else f"pinna {command}"
        assert text.startswith(f"Usage: {name} ") and f"\nExample:\n  {name}" in text
        assert "(;" not in text and max(map(len, text.splitlines())) <= 80


def test_every_command_refuses_wrong_usage_alike(helps):
    for command, text in helps.items():
        mistakes = {"--frob": "unknown option '--frob'"}
        for _, name, value in options(text)[:1]:
            mistakes[f"--{name}" if value else f"--{name}=x"] = "value"
        for word, cause in mistakes.items():
            done = run(command, word)
            assert (done.returncode, done.stdout) == (2, ""), (command, word)
            assert re.fullmatch(r"pinna(-server)?: .+; .+\n", done.stderr) and cause in done.stderr


def check_keys(value, unit=None):
    """A number has its unit in its key, or in one above it."""
    for key, member in value.items() if isinstance(value, dict) else ():
        assert re.fullmatch(r"[a-z]+(_[a-z]+)*", key)
        if key != "options":
            check_keys(member, unit or key in COUNTS or key.split("_")[-1] in UNITS)
    for member in value if isinstance(value, list) else ():
        check_keys(member, unit)
    assert unit or type(value) not in (int, float), value


@pytest.mark.parametrize("words", [
    ["list"], ["route"], ["restore", "--show"], ["doctor", "--card", "NoSuchCard"],
    ["db", "list", FIXTURES / "database-v1.db"],
    ["show", FIXTURES / "profile-loudspeakers-v1.pinna"],
    ["show", "--layout", "stereo", "--room", "none", "--swing", "twist"],
], ids=lambda words: words[0])
def test_json_is_an_object_whose_keys_have_units(pinna, words):
    report = json.loads(pinna.run(*words, "--json").stdout)
    assert isinstance(report, dict)
    check_keys(report)


@pytest.mark.parametrize("words, offers_files", [
    ("seat add", False), ("seat list --server", False), ("track --osc", False),
    ("measure --mic-device", False), ("seat list --ca", True)])
def test_only_files_complete_as_files(pinna, words, offers_files):
    assert (":files" in pinna("complete", "--", *words.split(), "").stdout) == offers_files


def test_version(pinna):
    assert pinna("--version").stdout == f"pinna {(TOP / 'VERSION').read_text().strip()}\n"


def test_overview_lists_every_command(pinna):
    assert pinna("help", "--help").stdout == pinna("--help").stdout
    assert sorted(re.findall(r"^  (\w+(?: \w+)?)  ", pinna("--help").stdout, re.M)) == COMMANDS


def test_the_few_commands_that_most_need_come_first(pinna):
    assert re.findall(r"^  (\w+)  ", pinna("--help").stdout, re.M)[:6] == [
        "setup", "test", "headphones", "quiz", "load", "doctor"]


@pytest.mark.parametrize("command", ["load", "set", "track", "measure"])
def test_help_counts_the_rare_options_that_it_leaves_out(pinna, helps, command):
    text = pinna(command, "--help").stdout
    common, every = ({name for _, name, _ in options(one)} for one in (text, helps[command]))
    assert {"layout", "room", "dialogue"} < common < every and len(common) <= 16
    assert f"pinna {command} --help-all shows {len(every - common)} more options" in text


def test_alone_it_says_what_to_try(pinna):
    assert re.search(r"^Try:\n(  pinna .*\n)*  pinna doctor ", pinna().stdout, re.M)


@pytest.mark.parametrize("command", COMMANDS)
def test_help(pinna, command):
    words = command.split()
    text = pinna(*words, "--help-all").stdout
    assert pinna(*words, "--help").stdout == pinna("help", *words).stdout
    manual = "".join(page.read_text() for page in (TOP / "docs").rglob("*.md"))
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
    ("frob", "unknown command 'frob'; see pinna --help"),
    ("laod film", "unknown command 'laod'; try pinna load, or"),
    ("Headfones", "try pinna headphones,"),
    ("film", "try pinna load film,"),
    ("db lsit", "unknown command 'db lsit'; try pinna db list, or see pinna db --help"),
    ("set --dialog=3", "unknown option '--dialog=3'; try --dialogue, or see pinna set --help"),
    ("load --equalize on", "try --equalise,"),
    ("load -room none", "try --room,"),
    (f"load --{'x' * 500}", "; see pinna load --help"),
    ("array sphere -o a", "or give --count N"),
    ("array sphere m.txt --count 4 -o a", "given once"),
    ("array sphere --count 65 -o a", "3 to 64"),
    ("array design a.sofa", "--output is missing"),
    ("array design a.sofa --layout 5.1 -o p", "take the place of a --layout"),
    ("array design a.sofa --json -o -", "both need standard output"),
    ("array design a.sofa --json -o /dev/stdout", "both need standard output"),
    ("restore --json", "give --show too"),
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
