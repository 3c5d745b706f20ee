# SPDX-License-Identifier: GPL-2.0-or-later
"""The README and docs/: their blocks, spans of code and commands, and the program's help."""

import functools
import re
import shutil
import subprocess
import typing

from support import PINNA, TOP

DOCS = TOP / "docs"
# In a reader's order, since a command in running text is run only where it first stands.
PAGES = [TOP / "README.md",
         *sorted(DOCS.rglob("*.md"), key=lambda page: (page.parent.name == "contributing", page))]

FENCE = re.compile(r"^ *```(\w*)\n(.*?)^ *```$", re.M | re.S)
SHELLS = "sh", "bash", "shell", "console"
PROGRAM = re.compile(r"(pinna|pinna-server|sudo|make|pytest|modprobe|journalctl|systemctl|udevadm)$"
                     r"|(build|scripts|tests)/|[A-Z_]+=")
# Any other word that stands alone in the text is the name of something.
LONE_COMMAND = re.compile(r"\.ci/run|build/unit/[\w/]+|scripts/check-\w+")
PLACEHOLDER = re.compile(r"(?<![\w$-])(?!PINNA_)(?:NAME_|[A-Z]+(?![\w=-]))|\[")


class Command(typing.NamedTuple):
    page: str
    line: int
    block: int  # the line of its fence, or 0 for a command in the running text
    text: str

    @property
    def id(self):
        return f"{self.page}:{self.line}:{self.bare[:60]}"

    @property
    def bare(self):
        """On one line, and without its comment."""
        return " ".join(re.sub(r"\\\n|\s#\s.*", " ", self.text).split())


def name_of(page):
    """Such as reference-eq.md: unique, and fit to name a folder."""
    return "-".join(page.relative_to(TOP).parts).removeprefix("docs-")


def line_of(match):
    return match.string.count("\n", 0, match.start()) + 1


@functools.cache
def prose(page):
    """The page with its blocks made blank."""
    return FENCE.sub(lambda block: "\n" * block[0].count("\n"), page.read_text())


def block(name, language):
    """A page's first block in that language."""
    return next(text for kind, text in FENCE.findall((DOCS / name).read_text())
                if kind == language)


def typed(page):
    """The commands of the shell blocks. In a console block they follow a prompt."""
    for fence in FENCE.finditer(page.read_text()):
        if fence[1] in SHELLS:
            prompt = r"\$ " if fence[1] == "console" else r" *(?![#\s])"
            for found in re.finditer(rf"^{prompt}((?:.*[\\|]\n)*.+)", fence[2], re.M):
                yield Command(name_of(page), line_of(fence) + line_of(found), line_of(fence),
                              found[1])


def spans(page):
    """All code in the running text, be it a command or not."""
    for found in re.finditer(r"`([^`]+)`", prose(page)):
        yield Command(name_of(page), line_of(found), 0,
                      " ".join(found[1].replace("\\|", "|").split()))


@functools.cache
def code():
    """All commands of the blocks, and then all spans."""
    return [found for kind in (typed, spans) for page in PAGES for found in kind(page)]


def is_command(text):
    first, *rest = text.split()
    if not rest:
        return bool(LONE_COMMAND.fullmatch(first))
    return bool(PROGRAM.match(first) or shutil.which(first)) and not PLACEHOLDER.search(text)


def commands():
    """Those of the blocks, and then once each those that stand only in the running text."""
    found, seen = [], set()
    for command in code():
        if command.block or command.bare not in seen and is_command(command.bare):
            seen.add(command.bare)
            found.append(command)
    return found


@functools.cache
def help_of(name):
    """The help of a command, of a family of them, or with no name the overview."""
    return subprocess.check_output([PINNA, *name.split(), "--help-all"], text=True)


@functools.cache
def command_names():
    return re.findall(r"^  (\w+(?: \w+)?)  ", help_of(""), re.M)


def command_of(words):
    """The command or family that the words after "pinna" begin with, if any."""
    names = command_names()
    for name in " ".join(words[:2]), " ".join(words[:1]):
        if any(f"{known} ".startswith(f"{name} ") for known in names):
            return name
    return None
