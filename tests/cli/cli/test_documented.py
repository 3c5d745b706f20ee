# SPDX-License-Identifier: GPL-2.0-or-later
"""The manual and the help name the same commands and options, and the manual's links lead on.

make check-docs runs the commands themselves.
"""

import functools
import re
import subprocess

from docs import pages
from support import PINNA, TOP

OPTION = re.compile(r"(?<![\w-])--?[a-z][a-z-]*")
# The build and the completions call these, and the overview leaves them out.
UNLISTED = "manual", "complete", "help"
# Not debian/ and packaging/, where a package build leaves copies of earlier sources.
SOURCE_FOLDERS = "helper", "include", "kernel", "scripts", "tests"
OTHER_PROGRAMS = [TOP / "tests" / name
                  for name in ("vm/run", "vm/kernel", "desktop/run", "system/enter")]


def options_in(help_text):
    listed = "\n".join(re.findall(r"^  ((?:-\w, )?--\S+)", help_text, re.M))
    return {*OPTION.findall(listed.replace("[no-]", "")),
            *OPTION.findall(listed.replace("[no-]", "no-"))}


@functools.cache
def options():
    """By command, as it is typed; a family has those of its members."""
    server = subprocess.check_output([PINNA.with_name("pinna-server"), "--help"], text=True)
    found = {"pinna-server": options_in(server), "pinna": {"--help", "--help-all", "--version"}}
    for name in pages.command_names():
        for key in name, name.split()[0]:
            found.setdefault(f"pinna {key}", {"--help", "--help-all"}).update(
                options_in(pages.help_of(name)))
    return found


def mentions():
    """Each use of pinna or pinna-server up to the end of its command, as (code, words)."""
    for code in pages.code():
        text = code.bare
        if not code.block and " " in text and pages.command_of(text.split()):
            text = f"pinna {text}"
        for found in re.findall(r"(?:^|sudo |-- |\| |\$\()(pinna(?:-server)? [^&)]*)", text):
            yield code, found.split(" | ")[0].split()


def unknown_words(program, *words):
    if program == "pinna" and not words[0].startswith("-"):
        if words[0] in UNLISTED or words[0].isupper() or words[0].endswith(":"):
            return []
        name = pages.command_of(words)
        is_family = name not in pages.command_names()
        if not name or is_family and words[1:] and re.fullmatch("[a-z]+", words[1]):
            return words[:2]
        program = f"pinna {name}"
    return set(OPTION.findall(" ".join(words))) - options()[program]


def test_commands_exist_and_have_the_options_given_to_them():
    assert len(list(mentions())) > 100
    assert [(code.id, word) for code, words in mentions() for word in unknown_words(*words)] == []


def test_options_that_stand_alone_exist():
    known = set().union(*options().values())
    known.update(*(OPTION.findall(script.read_text()) for script in OTHER_PROGRAMS))
    assert [code.id for code in pages.code()
            if code.text.startswith("--") and set(OPTION.findall(code.text)) - known] == []


def test_every_command_and_option_is_documented():
    documented = set(OPTION.findall(" ".join(code.bare for code in pages.code())))
    assert set().union(*options().values()) - documented == set()
    used = {pages.command_of(words[1:]) for _, words in mentions()}
    assert set(pages.command_names()) - used == set()


def anchors(page):
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", pages.prose(page), re.M)}


def links(page):
    """The relative ones, as (path, anchor)."""
    for path, anchor in re.findall(r'(?:\]\(|src=")([^)":#]*)(?:#([^)]*))?[)"]', pages.prose(page)):
        yield (page.parent / path).resolve() if path else page, anchor


def test_links_resolve():
    assert [(pages.name_of(page), path.name, anchor)
            for page in pages.PAGES for path, anchor in links(page)
            if not path.exists() or anchor and anchor not in anchors(path)] == []


def pages_linked_from(page):
    return {path for path, _ in links(page) if path.suffix == ".md"} - {page}


def index_of(page):
    """Its folder's README; for that, and for the guide, the project's."""
    index = page.with_name("README.md")
    return index if index.exists() and index != page else TOP / "README.md"


def test_every_page_is_in_its_index():
    assert [page for page in pages.PAGES[1:]
            if page not in pages_linked_from(index_of(page))] == []


def test_the_readme_links_to_at_most_ten_pages():
    assert len(pages_linked_from(TOP / "README.md")) <= 10


def test_pages_that_the_sources_mention_exist():
    sources = [TOP / "Makefile", *(path for folder in SOURCE_FOLDERS
                                   for path in (TOP / folder).rglob("*")
                                   if path.is_file() and path.suffix != ".pyc")]
    mentioned = {(path, name.decode()) for path in sources
                 for name in re.findall(rb"\bdocs/[\w/-]+\.md\b", path.read_bytes())}
    assert len(mentioned) > 20
    assert [(path, name) for path, name in mentioned if not (TOP / name).exists()] == []


def test_files_of_the_project_exist():
    assert [code.id for code in pages.code() for word in code.bare.split()
            if re.fullmatch(r"(helper|include|kernel|scripts|tests)/[a-z0-9_./-]*", word)
            and not (TOP / word).exists()] == []


def test_no_command_hides_from_check_docs():
    """It reads the blocks that are marked as shell, and neither indented nor unmarked ones."""
    for page in pages.PAGES:
        unmarked = "".join(text for kind, text in pages.FENCE.findall(page.read_text()) if not kind)
        assert not re.findall(r"\n\n {4,}[a-z].*", pages.prose(page)), page
        assert not re.findall(r"^(?:\$|sudo|pinna|make) .*", unmarked, re.M), page
