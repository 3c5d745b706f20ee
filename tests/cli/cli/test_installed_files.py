# SPDX-License-Identifier: GPL-2.0-or-later
"""A staged install, the manual page and the completions. tests/install has the real thing."""

import os
import re
import subprocess

import pytest

from support import PINNA, TOP

RELEASE = (TOP / "VERSION").read_text().strip()
COMPLETION = TOP / "helper" / "share" / "completion"


def run(*command, **options):
    result = subprocess.run(command, capture_output=True, text=True, timeout=300, **options)
    assert result.returncode == 0, result.stderr
    return result


def make(target, stage, *settings):
    environment = {name: value for name, value in os.environ.items() if "MAKE" not in name}
    run("make", "-C", TOP, target, f"B={os.environ.get('PINNA_BUILD', 'build')}",
        f"DESTDIR={stage}", *settings, env=environment)


@pytest.fixture(scope="module")
def staged(tmp_path_factory):
    stage = tmp_path_factory.mktemp("stage")
    make("install", stage, "PREFIX=/usr")
    return stage


def test_versions_agree():
    assert f'PACKAGE_VERSION="{RELEASE}"' in (TOP / "dkms.conf").read_text()
    assert (TOP / "debian" / "changelog").read_text().startswith(f"pinna ({RELEASE}) ")
    assert f"\npkgver={RELEASE}\n" in (TOP / "packaging/arch/PKGBUILD").read_text()
    spec = (TOP / "packaging/rpm/pinna.spec").read_text()
    assert re.search(r"^Version: +(.*)", spec, re.M)[1] == RELEASE
    assert re.search(r"^%changelog\n.* - (.*)-", spec, re.M)[1] == RELEASE


def test_staged_tree_stands_alone(staged):
    assert RELEASE in run(staged / "usr/bin/pinna", "--version").stdout
    assert not [path for path in staged.rglob("*") if path.is_symlink()]
    run("diff", "-r", TOP / "kernel", staged / f"usr/src/pinna-{RELEASE}/kernel")
    run("diff", "-r", TOP / "docs", staged / "usr/share/doc/pinna/docs")
    for kind in "system", "user":
        unit = (staged / f"usr/lib/systemd/{kind}/pinna-restore@.service").read_text()
        assert "ExecStart=/usr/bin/pinna restore" in unit


def test_upgrade_and_uninstall_leave_only_what_was_there(tmp_path):
    stage = tmp_path / "a stage"
    (stage / "opt/p/bin").mkdir(parents=True)
    (stage / "opt/p/bin/other").touch()
    before = sorted(stage.rglob("*"))
    make("install", stage, "PREFIX=/opt/p", "ZSHDIR=/opt/p/earlier")
    make("install", stage, "PREFIX=/opt/p")
    assert not (stage / "opt/p/earlier").exists()
    assert "=/opt/p/bin/pinna " in (stage / "etc/systemd/system/pinna-restore@.service").read_text()
    make("uninstall", stage, "PREFIX=/opt/p")
    assert sorted(stage.rglob("*")) == before


def commands(pinna):
    return re.findall(r"^  (\w+(?: \w+)?)  ", pinna("--help").stdout, re.M)


def options(pinna, command):
    return re.findall(r"^  (?:-\w, )?(--\S+)", pinna(*command.split(), "--help-all").stdout,
                      re.M)


def test_manual_has_every_command_and_option(pinna, staged):
    page = run("groff", "-man", "-ww", "-Tascii", "-P-cbou", staged / "usr/share/man/man1/pinna.1")
    assert page.stderr == "" and "@" not in page.stdout
    for command in commands(pinna):
        assert f"\n   pinna {command} " in page.stdout
        assert all(option in page.stdout for option in options(pinna, command))


def bash(line):
    """What bash offers at the end of a line."""
    script = ('. "$1"; COMP_LINE=$2 COMP_POINT=${#2}; compopt() { echo FILES; }; '
              '_pinna "$3" "${2##*[ =:]}"; echo "${COMPREPLY[@]}"')
    return run("bash", "-c", script, "-", COMPLETION / "pinna.bash", "pinna " + line,
               PINNA).stdout.split()


def zsh(line):
    """What zsh offers, typed into a real line editor."""
    script = r'''
        zmodload zsh/zpty; zpty z zsh -fi
        zpty -w z "autoload compinit; compinit -uD; _p() { . ${(q)1} }; compdef _p pinna"
        zpty -w z '_files() { echo "<<"FILES">>" }'
        zpty -w z '_describe() { local c; for c in ${(P)2}; echo "<<"${c%%:*}">>" }'
        zpty -w z 'comppostfuncs=(done_); done_() { echo FIN""ISHED }'
        zpty -wn z "$2"$'\t'; zpty -r z out '*FINISHED*'; print -r -- $out'''
    output = run("zsh", "-fc", script, "-", COMPLETION / "pinna.zsh", "pinna " + line,
                 env={**os.environ, "PATH": f"{PINNA.parent}:{os.environ['PATH']}"}).stdout
    typed = re.split("[ =]", line)[-1]
    return [word for word in re.findall(r'<<([^">]+)>>', output)
            if word.startswith(typed) or word == "FILES"]


@pytest.mark.parametrize("shell", [bash, zsh])
@pytest.mark.parametrize("line, offered", [
    ("resto", "restore"),
    ("load --layout ", "stereo 5.1 7.1"),
    ("load --rate=4", "44100 48000"),
    ("load --no-", "--no-save --no-raw"),
    ("design -o ", "FILES"),
    ("load ", "FILES"),
    ("route of", "off"),
])
def test_completion(shell, line, offered):
    words = shell(line)
    assert set(offered.split()) <= set(words) and ("FILES" in words) == (offered == "FILES")


def test_completion_has_every_command_and_option(pinna):
    assert sorted(bash("")) == sorted({command.split()[0] for command in commands(pinna)})
    for command in commands(pinna):
        assert {option.replace("[no-]", "") for option in options(pinna, command)} <= set(
            bash(command + " --"))
