# SPDX-License-Identifier: GPL-2.0-or-later
"""Where and how each documented command is run. A command that nothing here matches fails."""

import re

import pages

CANNOT_RUN = {
    r"sudo (dnf|pacman) |cd packaging/arch && makepkg -si$": "needs another distribution",
    r"sudo mokutil ": "needs Secure Boot firmware",
    r"pinna bridge bluealsa\b": "needs Bluetooth",
}

OTHER_SUITES = {
    r"sudo (make (un)?install|apt |/usr/local/lib/pinna/|udevadm |pinna-server )": "check-install",
    r"(journalctl|systemctl|modprobe) ": "check-install",
    r"scripts/install-packages ": "check",
    r"pinna (link\b|track --auto |setup --output auto$)": "check-desktop",
    r"mpv \S+$": "check-desktop",
    r"pinna (quiz|heads get)\b": "check-slow",
    r"pinna-panel\b": "check-panel",
    r"build/unit/|\.ci/run$": "check",
    r"scripts/check-arm64$|tests/vm/run .* tests/vm/kunit$": "check-debug",
    r"build/bench ": "bench",
}

# The examples of this page share a server and its variables, so all run in the guest.
GUEST_PAGES = ["reference-seats.md"]

# pinna's own commands need the guest if they take --card or --server.
PLACES = {
    r"(sudo|aplay|arecord|amixer|alsamixer) ": "guest",
    r"ffmpeg |pan=": "host",
    r"tests/(vm/run|desktop/run|system/enter) ": "checkout",
    r"(\w+=\S+ )*(/usr/bin/python3 -m )?pytest ": "checkout",
}

# What the text around a command takes for granted; it is typed first.
BEFORE = {
    r"pinna doctor": "pinna setup --no-test",
    r"pinna track first ": "reload enable=1,1 id=Sofa,Desk",
    r"pinna bridge pulse:": "start_pulseaudio",
    r"pinna bridge .*--report": "keep_playing",
    r"pinna headphones": "start_autoeq",
}

# For a command that runs on: what succeeds once it works. It reads the command's output.
WORKS_WHEN = {
    r"arecord .*&$": "grep -q RUNNING /proc/asound/Pinna/pcm0c/sub0/status",
    r"alsamixer ": "grep -q Master",
    r"pinna bridge .*--report": "grep -q 'playing: latency'",
    r"pinna bridge pulse:": "pactl list short sinks | grep -q 'bluez_sink.*RUNNING'",
    r"pinna seat run": "grep -q ^Loaded",
    r"pinna status .*--watch": "grep -qi xruns",
    r"pinna track first ": "follows Sofa 4242",
    r"pinna track second ": "follows Desk 4243",
    r"pinna track .*--recentre": "grep -q Listening && follows Pinna 4242",
    r"pinna track\b": "follows Pinna 4242",
    r"pinna-server .*&$": "grep -q Listening",
}


def look_up(table, command):
    return next((value for key, value in table.items() if re.match(key, command.bare)), None)


def suite_of(command):
    """The make target that runs the command in this test's stead, if any."""
    make = re.fullmatch(r"(?:sudo )?make(?: ([a-z-]+))?(?: \w+=\S+)*", command.bare)
    return look_up(OTHER_SUITES, command) or make and (make[1] or "all")


def may_be_a_name(command):
    """Whether running text may only be naming a command that needs more words."""
    program, *words = command.bare.split()
    if command.block:
        return False
    if program in ("tests/vm/run", "tests/desktop/run", "tests/system/enter"):
        return "--" not in words
    if program != "pinna" or not (name := pages.command_of(words)):
        return False
    usage, text = pages.help_of(name).split("\n", 1)
    required = re.sub(r"\[.*?\]", "", usage).split()[2 + len(name.split()):]
    return bool(required or re.search(rf" {re.escape(words[-1])} [A-Z]", text)
                and words[-1].startswith("--"))


def place_of(command):
    """On the host, in its checkout, in the guest, or None."""
    program, *words = command.bare.split()
    if look_up(CANNOT_RUN, command) or suite_of(command):
        return None
    if command.page in GUEST_PAGES:
        return "guest"
    if program == "pinna":
        name = pages.command_of(words)
        return "guest" if name and re.search("--(card|server) ", pages.help_of(name)) else "host"
    return look_up(PLACES, command)


def statuses_of(command):
    if may_be_a_name(command):
        return [0, 2]
    # That is how it takes Ctrl-C.
    return [0, 1] if command.bare.startswith("alsamixer") else [0]


def step_of(command):
    """What terminal.py needs to know."""
    return {"id": command.id, "text": command.text, "block": command.block,
            "background": " & " in f"{command.bare} ",
            "stays": command.bare.startswith("pinna-server"),
            "statuses": statuses_of(command),
            "before": look_up(BEFORE, command),
            "works_when": None if may_be_a_name(command) else look_up(WORKS_WHEN, command)}
