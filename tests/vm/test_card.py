# SPDX-License-Identifier: GPL-2.0-or-later
"""With aplay and arecord, the card gives the very bits of pinna render."""

import dataclasses
import json
import subprocess

import numpy as np
import pytest
import soundfile

import support
from support import trim

RATE = 48000
SOUND_FRAMES = 14001

# Longer than the filter, and than what arecord holds back when it is stopped.
SILENCE_FRAMES = 12000

WAV_ORDER = {2: "FL FR", 6: "FL FR FC LFE RL RR", 8: "FL FR FC LFE RL RR SL SR"}
ALSA_ORDER = "FL FR RL RR FC LFE SL SR".split()
BITS = {"S16_LE": 16, "S24_LE": 24, "S24_3LE": 24, "S32_LE": 32}


@dataclasses.dataclass(frozen=True)
class Case:
    format: str = "S32_LE"
    channels: int = 6
    chmap: str = ""
    mmap: bool = False
    period: int = 4096
    capture: str = "S32_LE"
    peak: float = 0.05
    card: str = "Pinna"


CASES = {
    "s16-write": Case("S16_LE", period=333),
    "s16-mmap-wav": Case("S16_LE", mmap=True, chmap=WAV_ORDER[6]),
    "s24-write-wav": Case("S24_LE", chmap=WAV_ORDER[6], period=1021),
    "s24-mmap-stereo": Case("S24_LE", channels=2, mmap=True, period=77),
    "s24_3-write-7.1": Case("S24_3LE", channels=8),
    "s24_3-mmap-sides": Case("S24_3LE", mmap=True, period=441, chmap="FL FR FC LFE SL SR"),
    "s32-write-7.1-wav-limited": Case(channels=8, chmap=WAV_ORDER[8], peak=0.99),
    "s32-mmap": Case(mmap=True, period=1999),
    "capture-s16": Case(capture="S16_LE"),
    "capture-s24": Case(capture="S24_LE", mmap=True),
    "capture-s24_3": Case(capture="S24_3LE"),
    "second-card": Case(card="Other"),
}

# Every ring is shorter than the sound and its silence, so that it wraps.
SCRIPT = """
wait_until_running() {
    until [[ $(<"/proc/asound/$1/pcm0$2/status") == *RUNNING* ]]; do sleep 0.05; done
}

# record CARD NAME OPTION...
record() {
    arecord -q --fatal-errors -D "hw:$1" -t raw -c 2 -r 48000 --period-size 1777 \
        --buffer-size 71080 "${@:3}" "/run/$2.out" &
    recorder=$!
    wait_until_running "$1" c/sub0
}

finish() {
    kill "$recorder"
    wait "$recorder" || true
}

play() {
    aplay -q --fatal-errors -D "hw:$1" -t raw -r 48000 --buffer-size 24000 "${@:2}"
}

cp ./*.in /run
cat /proc/asound/cards >cards
pinna load Pinna.pinna
pinna load Other.pinna --card Other
pinna status --json >Pinna.json
pinna status --json --card Slow >Slow.json

%s

record Pinna two -f S32_LE
play Pinna -f S32_LE -c 2 /run/first.in &
first=$!
wait_until_running Pinna p/sub0
play Pinna -f S32_LE -c 2 /run/second.in
wait $first
finish

rmmod snd-pinna
for parameter in isa=none rate=8000; do
    modprobe snd-pinna $parameter && exit 1
done
dmesg >dmesg
modprobe snd-pinna isa=c index=5
cat /proc/asound/cards >cards-again
pinna load Pinna.pinna
pinna status --json >c.json
record Pinna c -f S32_LE
play Pinna -f S32_LE -c 6 /run/s32-mmap.in
finish
cp /run/*.out .
"""


def pack(samples, alsa_format):
    """Raw bytes from samples that fill an int32 from the top."""
    samples = np.ascontiguousarray(samples, "<i4")
    if alsa_format == "S24_LE":
        # The top byte is not part of the sample.
        return ((samples >> 8) ^ 0x55000000).tobytes()
    return samples.view("u1").reshape(-1, 4)[:, 4 - BITS[alsa_format] // 8:].tobytes()


def unpack(path, alsa_format):
    size = 4 if alsa_format == "S24_LE" else BITS[alsa_format] // 8
    used = BITS[alsa_format] // 8
    raw = np.fromfile(path, "u1")
    raw = raw[:len(raw) - len(raw) % (2 * size)].reshape(-1, size)
    wide = np.zeros((len(raw), 4), "u1")
    wide[:, 4 - used:] = raw[:, :used]
    return wide.view("<i4").reshape(-1, 2)


def helper(folder, *arguments):
    subprocess.run([support.PINNA, *arguments], cwd=folder, check=True)


def write_case(folder, name, case):
    """Leaves NAME.in for the card and NAME.wav for render; returns the guest's commands."""
    noise = np.random.default_rng(list(name.encode())).uniform(-1, 1, (SOUND_FRAMES, case.channels))
    spare = 32 - BITS[case.format]
    samples = (noise * case.peak * 2**31).astype(np.int32) >> spare << spare
    soundfile.write(folder / f"{name}.wav", samples, RATE, subtype="PCM_32")
    if not case.chmap:
        wav_order = WAV_ORDER[case.channels].split()
        samples = samples[:, [wav_order.index(speaker) for speaker in ALSA_ORDER[:case.channels]]]
    samples = np.pad(samples, ((0, SILENCE_FRAMES), (0, 0)))
    (folder / f"{name}.in").write_bytes(pack(samples, case.format))

    access = "--mmap" if case.mmap else ""
    chmap = f"--chmap '{case.chmap}'" if case.chmap else ""
    return (f"record {case.card} {name} -f {case.capture} {access}\n"
            f"play {case.card} -f {case.format} -c {case.channels} --period-size {case.period}"
            f" {access} {chmap} /run/{name}.in\nfinish\n")


def write_tone(path, hz, seconds):
    tone = 2**27 * np.sin(2 * np.pi * hz * np.arange(seconds * RATE) / RATE)
    path.write_bytes(pack(np.column_stack([tone, tone]), "S32_LE"))


@pytest.fixture(scope="module")
def run(guest):
    folder = guest.folder
    helper(folder, "design", "--layout", "7.1", "-o", "Pinna.pinna")
    helper(folder, "design", "--layout", "5.1", "--raw", "--block", "256", "-o", "Other.pinna")
    write_tone(folder / "first.in", 500, 3)
    write_tone(folder / "second.in", 3000, 1)
    commands = "".join(write_case(folder, name, case) for name, case in CASES.items())
    guest.run(SCRIPT % commands, "--param", "enable=1,1,1", "--param", "id=Pinna,Other,Slow",
              "--param", "rate=48000,48000,44100")
    return guest


def render(folder, name):
    case = CASES[name]
    helper(folder, "render", "--source", f"{case.card}.pinna", "--bits", str(BITS[case.capture]),
           f"{name}.wav", f"{name}-render.wav")
    return trim(soundfile.read(folder / f"{name}-render.wav", dtype="int32")[0])


@pytest.mark.parametrize("name", CASES)
def test_capture_equals_render(run, name):
    captured = trim(unpack(run.folder / f"{name}.out", CASES[name].capture))
    assert len(captured) >= SOUND_FRAMES
    np.testing.assert_array_equal(captured, render(run.folder, name))


def test_two_programs_are_heard_at_once(run):
    left = trim(unpack(run.folder / "two.out", "S32_LE"))[:, 0]
    tenths = left[:len(left) // 4800 * 4800].reshape(-1, 4800)
    levels = np.abs(np.fft.rfft(tenths))[:, [50, 300]]
    assert (levels.max(axis=0) > 2**27 * 2400 / 30).all()
    assert (levels > 0.99 * levels.max(axis=0)).all(axis=1).any()


def test_status_reports_a_vector_path(run):
    status = json.loads(run.text("Pinna.json"))
    assert status["isa"] in ("avx2", "avx512")
    assert status["latency_frames"] <= 128


def test_plain_c_can_be_forced_and_gives_the_same_bits(run):
    assert json.loads(run.text("c.json"))["isa"].lower() == "c"
    captured = trim(unpack(run.folder / "c.out", "S32_LE"))
    np.testing.assert_array_equal(captured, render(run.folder, "s32-mmap"))


def test_parameters_make_several_cards(run):
    for name in "Pinna", "Other", "Slow":
        assert f"[{name:15}]: Pinna - Pinna Virtual Surround" in run.text("cards")
    status = json.loads(run.text("Slow.json"))
    assert (status["rate_hz"], status["filter"]) == (44100, None)
    assert " 5 [Pinna " in run.text("cards-again")


def test_bad_parameters_are_named(run):
    assert "isa=none is unknown" in run.text("dmesg")
    assert "rate=8000 is not offered" in run.text("dmesg")
