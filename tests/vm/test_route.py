# SPDX-License-Identifier: GPL-2.0-or-later
"""Real programs are heard in real hardware through the direct route."""

import json
import socket
import subprocess
import threading
import time

import numpy as np
import pytest
import soundfile

import support

RATE = 48000
WAV_TO_ALSA = [0, 1, 4, 5, 2, 3]

# An emulated machine can be late by a good part of a second.
PROGRAMS = """
idle() {
    while [[ $(</proc/asound/Intel/pcm0p/sub0/status) == *RUNNING* ]]; do sleep 0.1; done
}

cp ./*.raw voice.wav /run
modprobe quirky
pinna route hw:Quirky,3 --buffer 20
aplay -q -D hw:Pinna -f dat -s 4800 /run/aplay.raw
await SETUP cat /proc/asound/Quirky/pcm3p/sub0/status
cat /proc/asound/Quirky/played >hdmi.played
pinna route off
rmmod quirky

pinna load head.pinna
aplay -q -D hw:Intel -f dat /dev/zero &
until [[ $(</proc/asound/Intel/pcm0p/sub0/status) == *RUNNING* ]]; do sleep 0.1; done
pinna route Intel 2>busy && exit 1
kill $!
wait

pinna route hw:0,0 --buffer 100
pinna route intel --buffer 400 --json >route.json
pinna route --json >list.json
pinna route hw:Pinna 2>itself && exit 1
pinna route default 2>plugin && exit 1
pinna load --rate 192000 2>rate && exit 1

aplay -q --fatal-errors -D hw:Pinna -f S16_LE -c 6 -r 48000 -B 1000000 /run/aplay.raw
idle
ffmpeg -v error -nostdin -f s16le -ar 48000 -ch_layout 5.1 -i /run/ffmpeg.raw -f alsa hw:Pinna
idle
speaker-test -D hw:Pinna -c 6 -t wav -W /run -w voice.wav -s 1 -b 1000000 -p 100000
idle
pinna status --json >after.json

pinna load --rate 44100
pinna status --json >44100.json
pinna route off
cat /proc/asound/Intel/pcm0p/sub0/status >released
"""

# The host plugs the device in or pulls it out when the guest names a file so.
UNPLUG = """
asked=0
ask() {
    : >"request-$((++asked)).$1"
}

plug_in() {
    ask plug
    until [[ -e /dev/snd/controlC2 ]]; do sleep 0.1; done
    pinna route hw:2 --buffer 400
}

# The card's number is free again only once the module has let go.
pull_out() {
    ask unplug
    while [[ -e /proc/asound/card2 ]]; do sleep 0.1; done
    pinna status --json >"$1.json"
}

modprobe -a xhci-pci snd-usb-audio
plug_in
pull_out idle

plug_in
aplay -q -D hw:Pinna -f dat -B 1000000 /dev/zero &
until [[ $(</proc/asound/card2/pcm0p/sub0/status) == *RUNNING* ]]; do sleep 0.1; done
pull_out playing
sleep 1
pinna status --json >later.json
kill $!
wait

plug_in
aplay -q -D hw:Pinna -f dat -B 1000000 tone.raw
while [[ $(</proc/asound/card2/pcm0p/sub0/status) == *RUNNING* ]]; do sleep 0.1; done
"""


def bursts(samples):
    """The stretches of sound between silences of a quarter of a second."""
    heard = np.flatnonzero(samples.any(axis=1))
    return [samples[part[0]:part[-1] + 1]
            for part in np.split(heard, np.flatnonzero(np.diff(heard) > RATE // 4) + 1)]


def render(folder, samples):
    soundfile.write(folder / "in.wav", samples, RATE, "PCM_16")
    subprocess.run([support.PINNA, "render", "--source", "head.pinna", "--bits", "16", "in.wav",
                    "out.wav"], cwd=folder, check=True)
    return bursts(soundfile.read(folder / "out.wav", dtype="int16")[0])[0]


@pytest.fixture(scope="module")
def played(guest):
    folder = guest.folder
    subprocess.run([support.PINNA, "design", "--raw", "-o", "head.pinna"], cwd=folder, check=True)
    sounds = {name: (support.noise(RATE, 6, 0.1, seed) >> 16).astype("<i2")
              for seed, name in enumerate(["aplay", "ffmpeg", "speaker-test"])}
    sounds["aplay"][:, WAV_TO_ALSA].copy().tofile(folder / "aplay.raw")
    # ffmpeg reorders for ALSA itself.
    sounds["ffmpeg"].tofile(folder / "ffmpeg.raw")
    sounds["speaker-test"][:, 1:] = 0
    # speaker-test leaves out a file's last few samples.
    soundfile.write(folder / "voice.wav", np.pad(sounds["speaker-test"][:, 0], (0, 16)), RATE)
    guest.run(PROGRAMS, "--steady", "--record", folder / "hda.wav")
    heard = bursts(soundfile.read(folder / "hda.wav", dtype="int16")[0])
    assert len(heard) == len(sounds)
    return {name: (part, render(folder, sounds[name])) for name, part in zip(sounds, heard)}


@pytest.mark.parametrize("program", ["aplay", "ffmpeg", "speaker-test"])
def test_hardware_gets_the_bits_of_render(played, program):
    np.testing.assert_array_equal(*played[program])


def test_hdmi_is_switched_on(played, guest):
    sent = np.fromfile(guest.folder / "aplay.raw", "<i2", 2 * 4800).reshape(-1, 2)
    # With no filter, the card plays stereo at half its level.
    heard = np.rint(np.fromfile(guest.folder / "hdmi.played", "<i4").reshape(-1, 2) / 2**15)
    assert heard.any()
    np.testing.assert_array_equal(bursts(heard)[0], sent)


def test_latency_is_reported(played, guest):
    route = json.loads(guest.text("route.json"))["route"]
    assert route["device"] == "hw:CARD=Intel,DEV=0"
    assert route["buffer_ms"] == pytest.approx(400, abs=10)
    assert route["latency_frames"] <= 256
    after = json.loads(guest.text("after.json"))
    assert (after["route"]["running"], after["route"]["xruns"]) == (False, 0)


def test_candidates_and_refusals(played, guest):
    devices = json.loads(guest.text("list.json"))["devices"]
    assert [(row["device"], row["state"]) for row in devices] == [("hw:CARD=Intel,DEV=0", "routed")]
    assert "held by aplay (process" in guest.text("busy")
    assert "would come back" in guest.text("itself")
    assert "pinna bridge" in guest.text("plugin")
    assert "cannot play at 192000 Hz" in guest.text("rate")
    assert json.loads(guest.text("after.json"))["filter"]["name"] == "head.pinna"


def test_route_follows_the_rate_and_ends(played, guest):
    status = json.loads(guest.text("44100.json"))
    assert (status["rate_hz"], status["route"]["device"]) == (44100, "hw:CARD=Intel,DEV=0")
    assert guest.text("released") == "closed\n"


def serve_requests(folder, stop):
    commands = {"plug": b"device_add usb-audio,id=dac,audiodev=usb\n",
                "unplug": b"device_del dac\n"}
    with socket.socket(socket.AF_UNIX) as monitor:
        while not stop.is_set() and monitor.connect_ex(str(folder / "monitor")):
            time.sleep(0.1)
        served = set()
        while not stop.wait(0.1):
            for request in set(folder.glob("request-*")) - served:
                monitor.sendall(commands[request.suffix[1:]])
                served.add(request)


@pytest.mark.slow
def test_unplugging_stops_no_program_and_replugging_brings_the_sound_back(guest):
    folder, stop = guest.folder, threading.Event()
    tone = 16000 * np.sin(2 * np.pi * 1000 * np.arange(RATE) / RATE)
    np.repeat(tone, 2).astype("<i2").tofile(folder / "tone.raw")
    qemu = ["-device", "qemu-xhci", "-monitor", f"unix:{folder}/monitor,server=on,wait=off",
            "-audiodev", f"wav,id=usb,path={folder}/usb.wav,out.frequency={RATE}"]
    host = threading.Thread(target=serve_requests, args=(folder, stop))
    host.start()
    try:
        guest.run(UNPLUG, *(word for argument in qemu for word in ("--qemu", argument)))
    finally:
        stop.set()
        host.join()

    idle, playing, later = (json.loads(guest.text(f"{name}.json"))
                            for name in ("idle", "playing", "later"))
    for status in idle, playing:
        assert (status["route"], status["route_lost"]) == (None, "unplugged")
    assert later["streams"] == 1 and later["frames"] > playing["frames"] + RATE // 2

    left = np.fromfile(folder / "usb.wav", "<i2", offset=44)[::2]
    assert np.count_nonzero(np.abs(left) > 100) > RATE // 2
    assert np.abs(np.fft.rfft(left)).argmax() * RATE / len(left) == pytest.approx(1000, abs=20)
