# SPDX-License-Identifier: GPL-2.0-or-later
"""ALSA devices in the room of room_pcm.c, and a listener at a terminal."""

import os
import pathlib
import pty
import select
import subprocess

import numpy as np
import pytest

import rooms
from support import PINNA, TOP

LATENCY = 3001

CONFIG = """
pcm_type.room.lib "%s"
pcm.speakers { type room hint.description "On the desk" }
pcm.cups { type room bytes 3 hint.description "On the head" }
pcm.mics { type room hint.description "In the ears" }
pcm.mics16 { type room bytes 2 }
pcm.mics24 { type room bytes 3 }
pcm.hdmi { type room map "FL FR LFE FC SL SR RL RR" }
"""


def furnish(device, responses, gain=1, hiss=1e-5, xrun=0, slow=0):
    """Gives the device's channels the responses [channel, ear, tap]."""
    responses = np.asarray(responses)
    lines = [f"{channel} {ear} {LATENCY + tap} {gain * responses[channel, ear, tap]}"
             for channel, ear, tap in np.argwhere(responses)]
    pathlib.Path(f"{device}.room").write_text("\n".join([f"{hiss} {xrun} {slow}", *lines]))


def pair(facing=0):
    return np.array([rooms.ears(30 - facing), rooms.ears(-30 - facing)])


@pytest.fixture(scope="module")
def config(tmp_path_factory):
    folder = tmp_path_factory.mktemp("alsa")
    subprocess.run(["cc", "-O2", "-shared", "-fPIC", "-DPIC", "-o", folder / "room.so",
                    TOP / "tests/cli/room_pcm.c", "-lasound", "-lm"], check=True)
    (folder / "alsa.conf").write_text(CONFIG % (folder / "room.so"))
    return folder / "alsa.conf"


@pytest.fixture
def room(pinna, config, monkeypatch):
    """With this configuration alone, alsa-lib can reach no real device."""
    monkeypatch.setenv("ALSA_CONFIG_PATH", str(config))
    furnish("speakers", pair())
    furnish("cups", np.eye(2)[:, :, None] * [0.5, 0.1])


class Terminal:
    """The program, run as a listener would."""

    def __init__(self, *args):
        self.master, slave = pty.openpty()
        self.process = subprocess.Popen([PINNA, *args], stdin=slave,
                                        stdout=slave, stderr=slave)
        os.close(slave)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        os.close(self.master)

    def read(self):
        """Returns what is said up to the next question, or to the end."""
        text = b""
        while not text.endswith(b" > "):
            assert select.select([self.master], [], [], 60)[0], text
            try:
                text += os.read(self.master, 4096)
            except OSError:
                break
        return text.decode()

    def answer(self, line=""):
        os.write(self.master, f"{line}\n".encode())
        return self.read()

    def enter_until(self, words):
        for _ in range(20):
            text = self.answer()
            if words in text:
                return text
        raise AssertionError(text)
