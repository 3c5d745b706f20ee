# SPDX-License-Identifier: GPL-2.0-or-later
"""A full disk or a kill, in the middle of each kind of write, leaves the earlier file whole.

A first run lists the steps of writing, through disk_fault.c. Each later run is struck at one.
"""

import collections
import contextlib
import http.client
import os
import pathlib
import shutil
import signal
import sqlite3
import subprocess

import numpy as np
import pytest
import soundfile

import people
import seats
from live_room import furnish, pair
from plain import built, command, compile_c, refusal  # noqa: F401
from support import FIXTURES, noise

Step = collections.namedtuple("Step", "kind inode fate name")


class Disk:
    """The working directory, as programs see it that are started from now on."""

    def __init__(self, shim, folder, monkeypatch):
        self.plan, self.log = folder / "plan", folder / "log"
        for name, value in {"LD_PRELOAD": shim, "FAULT_PLAN": self.plan, "FAULT_LOG": self.log,
                            "FAULT_FOLDER": os.getcwd() + "/"}.items():
            monkeypatch.setenv(name, str(value))

    @contextlib.contextmanager
    def fault(self, fault="none", at=-1):
        """Yields a list, which gets the steps at the end. The fault must have struck."""
        steps = []
        self.log.write_text("")
        self.plan.write_text(f"{fault} {at}")
        yield steps
        self.plan.unlink()
        steps += [Step(*line.split(" ", 3)) for line in self.log.read_text().splitlines()]
        assert at < 0 or steps[at].fate == "struck"


@pytest.fixture(scope="module")
def shim(tmp_path_factory):
    return compile_c("disk_fault.c", tmp_path_factory.mktemp("shim") / "fault.so", "-shared",
                     "-fPIC", "-ldl")


@pytest.fixture
def disk(command, shim, tmp_path, monkeypatch):  # noqa: F811
    return Disk(shim, tmp_path, monkeypatch)


def files():
    """All in the working directory, which is also $HOME and $TMPDIR, but the room's log."""
    return {str(path): path.read_bytes() for path in pathlib.Path().rglob("*")
            if path.is_file() and path.name != "played.log"}


def restore(contents):
    for name in files().keys() - contents.keys():
        os.remove(name)
    for name, data in contents.items():
        pathlib.Path(name).write_bytes(data)


def faults_for(steps):
    """For each file: its middle and its last write, its sync, and its rename."""
    for inode in dict.fromkeys(step.inode for step in steps):
        writes, syncs, renames = ([at for at, step in enumerate(steps) if step[:2] == (kind, inode)]
                                  for kind in ("write", "sync", "rename"))
        assert not renames or writes[-1] < syncs[-1] < renames[0]
        middle = writes[len(writes) // 2]
        yield from (("full", at) for at in sorted({middle, writes[-1], *syncs, *renames}))
        yield from (("kill", at) for at in [middle, *renames])


def check_writer(disk, words, targets):
    """The program must replace just the targets, which exist, and each whole or not at all."""
    def run(*fault):
        with disk.fault(*fault) as steps:
            result = subprocess.run(words, capture_output=True, text=True, timeout=120)
        return result, steps

    def replaced(steps):
        return [os.path.relpath(step.name) for step in steps if step.kind == "rename"]

    old = files()
    result, all_steps = run()
    assert result.returncode == 0, result.stderr
    new = files()
    assert replaced(all_steps) == targets and new.keys() == old.keys()
    assert {name for name in old if old[name] != new[name]} == set(targets)

    for fault, at in faults_for(all_steps):
        restore(old)
        result, steps = run(fault, at)
        assert steps[at].kind == all_steps[at].kind
        done, found = replaced(steps[:at]), files()
        if fault == "full":
            line = refusal(result)
            assert targets[len(done)] in line and "free some space" in line
        else:
            assert result.returncode == -signal.SIGKILL
        if (fault, steps[at].kind) == ("kill", "rename") or not has_nameless_files():
            found = {name: data for name, data in found.items() if ".pinna-" not in name}
        assert found == {**old, **{name: new[name] for name in done}}, (fault, at)
    restore(new)


def has_nameless_files():
    try:
        os.close(os.open(".", os.O_TMPFILE | os.O_WRONLY))
    except OSError:
        return False
    return True


def precious(*names):
    for name in names:
        pathlib.Path(name).parent.mkdir(0o700, parents=True, exist_ok=True)
        pathlib.Path(name).write_text(f"# the earlier {name}\n")
        os.chmod(name, 0o600)


@pytest.fixture
def inputs(command):  # noqa: F811
    shutil.copy(FIXTURES / "profile-v1.pinna", "p")
    shutil.copy(FIXTURES / "database-v1.db", "e.db")
    soundfile.write("in.wav", noise(10000, 2), 48000)
    people.write_person("new", "new", 7500)


SPHERE = "pinna array sphere --count 3 --step 45 --horizontal --rate 8000"
SIGNAL = "--seconds 0.25 --gap 0.25 --repeats 1"


@pytest.mark.parametrize("line, targets", [
    ("pinna design p -o out", "out"),
    ("pinna design p --name mine", "pinna/profiles/mine.pinna"),
    ("pinna match --db e.db new/new_headphones.wav --raw -o out", "out"),
    ("pinna render --source p in.wav out.wav", "out.wav"),
    ("pinna render --source p in.wav out.flac", "out.flac"),
    ("pinna export p --as matrix -o out", "out"),
    ("pinna export p --as hesuvi -o out", "out"),
    ("pinna export p --as sofa -o out", "out"),
    ("pinna show p --plot out.svg", "out.svg"),
    ("pinna show p --plot out.png", "out.png"),
    (f"{SPHERE} -o out", "out"),
    (f"pinna measure --prepare t {SIGNAL}", "t/play-pair.wav t/play-left.wav t/measurement.json"),
    ("cardless running p", "Pinna/running.pinna"),
    ("cardless setup hw:0", "Pinna/setup.json"),
    ("cardless asoundrc Pinna", ".asoundrc"),
])
def test_files(command, disk, inputs, line, targets):  # noqa: F811
    precious(*targets.split())
    check_writer(disk, command(line), targets.split())


@pytest.mark.parametrize("line", ["pinna db import e.db new", "pinna db remove e.db new"])
def test_database(command, disk, inputs, line):  # noqa: F811
    if "remove" in line:
        subprocess.run(command("pinna db import e.db new"), check=True)
    check_writer(disk, command(line), ["e.db"])


def test_array_profile(command, disk, inputs):  # noqa: F811
    subprocess.run(command(f"{SPHERE} -o a.sofa"), check=True)
    precious("out")
    check_writer(disk, command("pinna array design a.sofa --head new/new_HRIRs.sofa --raw -o out"),
                 ["out"])


@pytest.mark.parametrize("line, targets", [
    ("cardless remember p", ["Pinna/profile.pinna", "Pinna/state.json"]),
    ("cardless route hw:1", ["Pinna/state.json"])])
def test_remembered_state(command, disk, inputs, line, targets):  # noqa: F811
    precious("Pinna/profile.pinna", "Pinna/state.json", "Pinna/lock")
    shutil.copyfile(FIXTURES / "state-v1.json", "Pinna/state.json")
    check_writer(disk, command(line), targets)


def test_measurement(command, disk, config, monkeypatch):  # noqa: F811
    monkeypatch.setenv("ALSA_CONFIG_PATH", str(config))
    live = command(f"pinna measure --yes --takes t -o out {SIGNAL} --pause 0 --again --raw"
                   " --layout stereo --seatings 0 --speaker-device speakers --mic-device mics")
    furnish("speakers", pair(10))
    subprocess.run(live, check=True, capture_output=True)
    furnish("speakers", np.multiply(pair(), 0.7))
    shutil.copyfile(FIXTURES / "levels-v1.json", "t/levels.json")
    check_writer(disk, live, ["t/FL,FR.wav", "t/levels.json", "out"])
    precious("out")
    check_writer(disk, command("pinna measure --from t --raw -o out"), ["out"])


def stored(server):
    return (server("GET", "/v1/listeners"), server("GET", "/v1/listeners/one/profile"),
            server.seating(), os.listdir("data/profiles"))


@pytest.mark.parametrize("fault", ["full", "kill"])
@pytest.mark.parametrize("change", [
    ("PUT", "/v1/listeners/one/profile", seats.small_profile(2)),
    ("PUT", "/v1/assignments", "seat,listener\nA,two\nB,one\n")], ids=["profile", "manifest"])
def test_server(disk, change, fault):
    """The upload, SQLite's journal and its database. Nothing is left over after a restart."""
    built("pinna-server")
    with seats.Server("data") as server:
        server.enrol("one", seats.small_profile(1))
        server.assign("A", "one")
        before, old = stored(server), files()
        with disk.fault() as all_steps:
            server(*change)
        assert stored(server) != before
        assert len({step.inode for step in all_steps}) >= 2
        for at in sorted({at for _, at in faults_for(all_steps)}):
            server.kill()
            restore(old)
            server.start()
            with disk.fault(fault, at):
                if fault == "full":
                    reply = server.call(*change)
                    assert reply.status == 500 and "; " in reply.body["error"]
                else:
                    with pytest.raises((http.client.HTTPException, ConnectionError)):
                        server.call(*change)
                    assert server.process.wait() == -signal.SIGKILL
            if fault == "kill":
                server.kill()
                server.start()
            assert stored(server) == before, at
            with contextlib.closing(sqlite3.connect("data/seats.db")) as db:
                assert db.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
