# SPDX-License-Identifier: GPL-2.0-or-later
"""Files are replaced whole or not at all."""

import fcntl
import os
import pathlib
import resource
import stat
import subprocess

import pytest
import soundfile

from support import FIXTURES, PINNA, noise, slow

SMALL = FIXTURES / "profile-v1.pinna"
WRITERS = [["design", "-o", "old"], ["export", "--as", "matrix", "-o", "old"],
           ["render", "in.wav", "old"], ["render", "in.wav", "old.flac"]]


@pytest.mark.parametrize("command", WRITERS, ids=" ".join)
@pytest.mark.parametrize("missing_bytes", [1, *slow(10000)])
def test_failed_write_keeps_the_old_file(pinna, command, missing_bytes):
    soundfile.write("in.wav", noise(10000, 2), 48000)
    old = pathlib.Path(command[-1])
    pinna(*command)
    room = old.stat().st_size - missing_bytes
    old.write_text("precious")
    line = pinna.error(*command,
                       preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)))
    assert f"{old}: cannot write" in line
    assert old.read_text() == "precious" and sorted(os.listdir()) == ["in.wav", old.name]


def test_killed_render_keeps_the_old_file(pinna, tmp_path):
    soundfile.write("in.wav", noise(200000, 2), 48000)
    (tmp_path / "old").write_text("precious")
    with subprocess.Popen([PINNA, "render", "-", "old"], stdin=subprocess.PIPE) as child:
        # This is more than a pipe holds, so it returns only once the work is under way.
        child.stdin.write((tmp_path / "in.wav").read_bytes()[:500000])
        child.stdin.flush()
        child.kill()
    assert (tmp_path / "old").read_text() == "precious"


def test_a_write_removes_what_killed_writers_have_left(pinna):
    """No process has such a high number. A lock stands for a writer on another machine."""
    kept = [f".pinna-{os.getpid()}-0.tmp", ".pinna-5000001-0.tmp", ".pinna-notes.tmp"]
    for name in *kept, ".pinna-5000000-0.tmp":
        pathlib.Path(name).write_text("half")
    with open(kept[1]) as locked:
        fcntl.flock(locked, fcntl.LOCK_EX)
        pinna("design", SMALL, "-o", "new")
    assert sorted(os.listdir()) == sorted([*kept, "new"])


def test_links_and_permissions_stay(pinna, tmp_path):
    os.mkdir("folder")
    os.symlink("real", "folder/link")
    pinna("design", "-o", "folder/link")
    os.chmod("folder/real", 0o640)
    pinna("design", SMALL, "-o", "folder/link")
    assert os.readlink("folder/link") == "real" and len(os.listdir("folder")) == 2
    assert stat.S_IMODE(os.stat("folder/real").st_mode) == 0o640
    assert (tmp_path / "folder/real").read_bytes() == SMALL.read_bytes()


def test_a_pipe_is_written_to_and_not_replaced(pinna):
    os.mkfifo("pipe")
    with open(os.open("pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as pipe:
        pinna("design", SMALL, "-o", "pipe")
        assert pipe.read() == SMALL.read_bytes()
    assert stat.S_ISFIFO(os.stat("pipe").st_mode)


def test_an_input_is_not_overwritten(pinna, tmp_path):
    pinna.render(noise(100, 2))
    pinna.matrix()
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    for command in (["render", "in.wav", "./in.wav"],
                    ["render", "--source", "exported.wav", "in.wav", "exported.wav"],
                    ["design", "exported.wav", "-o", "exported.wav"],
                    ["export", "exported.wav", "--as", "matrix", "-o", "exported.wav"]):
        assert "also an input" in pinna.error(*command)
    assert before == {path: path.read_bytes() for path in tmp_path.iterdir()}


def test_impossible_places(pinna):
    os.symlink("loop", "loop")
    for path in "none/p.pinna", ".", "loop":
        assert pinna.error("design", SMALL, "-o", path).startswith(f"pinna: {path}: cannot write")
