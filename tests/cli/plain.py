# SPDX-License-Identifier: GPL-2.0-or-later
"""The programs built without sanitizers, which bear LD_PRELOAD and a cap on address space."""

import os
import pathlib
import subprocess

import pytest

import seats
from support import TOP

BUILD = pathlib.Path(os.environ.get("PINNA_BUILD", TOP / "build")).resolve()
LIBRARIES = "alsa fftw3 fftw3f jansson lapacke libebur128 liblo netcdf sndfile soxr".split()


def built(name):
    if not (BUILD / name).exists():
        pytest.skip(f"no {BUILD / name}; run make all server")
    return BUILD / name


def compile_c(source, target, *flags):
    subprocess.run(["cc", "-D_GNU_SOURCE", "-Wall", "-Wextra", "-Werror", "-o", target,
                    TOP / "tests/cli" / source, *flags], check=True)
    return target


def cardless(folder):
    """Builds cardless.c, once for all tests that share the folder."""
    if not (folder / "cardless").exists():
        libraries = subprocess.check_output(["pkg-config", "--libs", *LIBRARIES], text=True)
        compile_c("cardless.c", folder / "cardless", built("libhelper.a"),
                  *(f"-I{TOP / name}" for name in ("include", "kernel", "helper")),
                  "-Wl,--as-needed", *libraries.split(), "-lm",
                  *os.environ.get("LDFLAGS", "").split())
    return folder / "cardless"


@pytest.fixture
def command(tmp_path, tmp_path_factory, monkeypatch):
    """Makes the argument list of "pinna ..." or "cardless ...", to run in an empty home."""
    home = tmp_path / "home"
    home.mkdir(0o700)
    monkeypatch.chdir(home)
    monkeypatch.setattr(seats, "SERVER", BUILD / "pinna-server")
    for name in "HOME", "TMPDIR", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "PINNA_STATE_DIR":
        monkeypatch.setenv(name, str(home))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.getbasetemp()))

    def words(line):
        program, *rest = line.split()
        return [BUILD / program if program == "pinna" else cardless(tmp_path_factory.getbasetemp()),
                *rest]
    return words


def refusal(result, status=1):
    """The error of a run that must have failed with one line, which has a cure."""
    assert result.returncode == status, result.stderr
    *notes, line = result.stderr.splitlines()
    assert all(note.startswith("pinna: note: ") for note in notes), result.stderr
    assert line.startswith("pinna: ") and "; " in line
    return line
