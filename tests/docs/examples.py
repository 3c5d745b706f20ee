# SPDX-License-Identifier: GPL-2.0-or-later
"""The files and devices that the examples name, made in the working directory."""

import os
import pathlib
import shutil
import struct
import subprocess

import numpy as np
import soundfile

import pages
import rooms
import support
from cli import live_room, people

RATE = 48000
CORRECTION = "Preamp: -3 dB\nFilter 1: ON PK Fc 3000 Hz Gain 3 dB Q 1.4\n"
TEXTS = {
    "HD 650 ParametricEQ.txt": CORRECTION,
    "Sennheiser HD 650 ParametricEQ.txt": CORRECTION,
    "headphones.txt": CORRECTION,
    "config.txt": "Include: headphones.txt\n",
    "less-bass.txt": "Filter: ON LSC Fc 105 Hz Gain -3 dB Q 0.7\n",
}
CHANNELS = {"film.flac": 6, "film-5.1.wav": 6, "film-7.1.wav": 8, "recording.wav": 4,
            "concert.wav": 4, "concert-ambix.wav": 4, "scene.wav": 16}

ROOM_DEVICES = """pcm_type.room.lib "%s"
pcm { speakers.type room  cups.type room  mics.type room }
"""
# On the host, hw:ANYTHING is a part of the simulated room, and no real device can be reached.
HOST_DEVICES = "pcm.hw { @args [ CARD ] @args.CARD.type string type room }\n"


def write_texts():
    texts = {**TEXTS, "mics.txt": pages.block("reference/arrays.md", "text"),
             **dict.fromkeys(["head.csv", "poses.csv", "turn.csv"],
                             pages.block("reference/tracking.md", "csv"))}
    for name, text in texts.items():
        pathlib.Path(name).write_text(text)
    shutil.copy(support.TOP / "tests/autoeq_server.py", ".")
    for name, yaw in ("ahead", 0), ("turned", 30):
        pathlib.Path(f"{name}.packet").write_bytes(struct.pack("6d", 0, 0, 0, yaw, 0, 0))


def write_sounds():
    for name, channels in CHANNELS.items():
        soundfile.write(name, support.noise(RATE // 4, channels, 0.05), RATE, "PCM_16")
    subprocess.run("ffmpeg -v error -i film-7.1.wav -c:a flac film.mkv".split(), check=True)
    os.remove("film-7.1.wav")


def write_heads(pinna):
    support.write_small_head("me.sofa")
    for name in "my-head", "first", "second":
        os.symlink("me.sofa", f"{name}.sofa")
    pinna("design", "me.sofa", "-o", "mine.pinna")
    pinna("export", "me.sofa", "--room", "none", "--as", "hesuvi", "-o", "hesuvi.wav")
    left, right, centre = (rooms.ears(azimuth) for azimuth in (30, -30, 0))
    odd = [left[0], right[0], left[1], right[1], 0 * left[0], *centre]
    soundfile.write("odd.wav", np.transpose(odd), RATE, "FLOAT")

    for number in range(6):
        people.write_person("hutubs", f"pp{number}", 6000 + 700 * number)
    shutil.copy(people.write_headphones("headphones.wav", 7700), "hd650-on-me.wav")


def write_takes(pinna):
    pinna("measure", "--prepare", "my-takes", "--seconds", 0.5, "--gap", 0.25, "--repeats", 1)
    played = np.pad(soundfile.read("my-takes/play-pair.wav")[0], ((500, 500), (0, 0)))
    heard = support.convolve(played, live_room.pair())
    soundfile.write("my-takes/FL,FR.wav", heard + support.noise(*heard.shape) * 1e-15, RATE,
                    "FLOAT")
    pinna("measure", "--from", "my-takes", "-o", "desk.pinna")


def write_room():
    """Loudspeakers for each way that the listener may face, headphones and microphones."""
    subprocess.run(["cc", "-O2", "-shared", "-fPIC", "-DPIC", "-o", "room.so",
                    support.TOP / "tests/cli/room_pcm.c", "-lasound", "-lm"], check=True)
    os.mkdir("rooms")
    for facing in 0, 30, 120, -120:
        live_room.furnish("speakers", live_room.pair(facing))
        words = f"{abs(facing)} degrees {'left' if facing > 0 else 'right'}"
        os.rename("speakers.room", f"rooms/{words if facing else 'the front'}")
    for device in "speakers", "hw:PCH":
        live_room.furnish(device, live_room.pair())
    for device in "cups", "hw:USB":
        live_room.furnish(device, np.eye(2)[:, :, None] * [0.5, 0.1])

    os.mkdir("home")
    pathlib.Path("home/.asoundrc").write_text(ROOM_DEVICES % "/run/page/room.so")
    pathlib.Path("host.conf").write_text(ROOM_DEVICES % os.path.abspath("room.so") + HOST_DEVICES)


def write_all():
    pinna = support.Pinna()
    write_texts()
    write_sounds()
    write_heads(pinna)
    write_takes(pinna)
    write_room()
