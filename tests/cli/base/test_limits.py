# SPDX-License-Identifier: GPL-2.0-or-later
"""Input past each limit of docs/reference/limits.md is refused, in a second of CPU time and 1 GB.

With -rP, each test prints the wall time of its refusals.
"""

import json
import os
import pathlib
import re
import resource
import shutil
import struct
import subprocess
import time
import zlib

import netCDF4
import numpy as np
import pytest
import soundfile

import people
import seats
from plain import built, command, refusal  # noqa: F401
from support import FIXTURES, noise, random_responses, ring, write_matrix, write_sofa

MIB = 1 << 20
MEMORY_BYTES = 10**9
CPU_S = 1
PROFILE = (FIXTURES / "profile-v1.pinna").read_bytes()
DATABASE = (FIXTURES / "database-v1.db").read_bytes()
SPEC = json.loads((FIXTURES / "measurement-v1.json").read_text())


@pytest.fixture
def refuse(command):  # noqa: F811
    shutil.copy(FIXTURES / "profile-v1.pinna", "p")
    soundfile.write("in.wav", noise(10, 2), 48000)

    def run(line, status=1):
        words, start = command(line), time.monotonic()
        result = subprocess.run(["prlimit", f"--as={MEMORY_BYTES}", f"--cpu={CPU_S}", *words],
                                capture_output=True, text=True, timeout=120)
        print(f"{time.monotonic() - start:.2f} s: {line[:70]}")
        assert not os.path.exists("out")
        return refusal(result, status)
    return run


# Each of these returns a function that makes the file at a path.

def text(content, size=None):
    """With a size, the rest is a hole."""
    def make(path):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        if size:
            os.truncate(path, size)
    return make


def repeated(line, count):
    return lambda path: text(line * count)(path)


def wav(frames, channels=2, rate=48000):
    """Silence, in a hole."""
    size = 2 * frames * channels
    return text(struct.pack("<4sI8sIHHIIHH4sI", b"RIFF", 36 + size, b"WAVEfmt ", 16, 1, channels,
                            rate, 2 * channels * rate, 2 * channels, 16, b"data", size), 44 + size)


def flac(frames, channels=2):
    """A few bytes that declare so many frames."""
    def make(path):
        soundfile.write(path, np.zeros((16, channels)), 48000, format="FLAC")
        data = path.read_bytes()
        word = int.from_bytes(data[18:26], "big") >> 36 << 36 | frames
        path.write_bytes(data[:18] + word.to_bytes(8, "big") + data[26:])
    return make


def sofa(rate=48000, convention="GeneralFIR", chunks=None, **sizes):
    """Declares compressed responses and stores none, so that all read as one value."""
    def make(path):
        with netCDF4.Dataset(path, "w") as file:
            file.SOFAConventions = convention
            for name, size in {"M": 8, "R": 2, "E": 1, "N": 8, "I": 1, "C": 3, **sizes}.items():
                file.createDimension(name, size)
            data = file.createVariable("Data.IR", "f4", tuple("MREN"), zlib=True, fill_value=0.5,
                                       chunksizes=chunks or (1, 1, 1, 8))
            if chunks:
                data[0] = 0
            file.createVariable("Data.SamplingRate", "f8", ("I",))[:] = rate
            file.createVariable("SourcePosition", "f8", ("I", "C"))[:] = 1
    return make


def head(azimuths=range(0, 360, 30), taps=8, **options):
    return lambda path: write_sofa(path, random_responses(len(azimuths), taps), ring(azimuths),
                                   **options)


def matrix(inputs):
    return lambda path: os.rename(
        write_matrix("m.wav", np.ones((inputs, 2, 1)), [f"feed{i}" for i in range(inputs)]), path)


def chunked(file, more=(), hole=0, **changes):
    """A profile or a database with chunks replaced and added, and a good checksum."""
    def make(path):
        chunks = [(tag, json.dumps({**json.loads(data), **changes[tag.decode()]}).encode()
                   if tag.decode() in changes else data) for tag, data in people.unpack(file)]
        body = people.pack([*chunks, *more])[16:-4] + struct.pack("<4sI", b"hole", hole)
        start = file[:12] + struct.pack("<I", len(body) + hole + 20) + body
        text(start, len(start) + hole)(path)
        # This also brings the hole into the page cache, which is not the program's work.
        with open(path, "r+b") as out:
            checksum = 0
            while block := out.read(MIB):
                checksum = zlib.crc32(block, checksum)
            out.write(struct.pack("<I", checksum))
    return make


def correction(steps, values=0):
    return chunked(PROFILE, [(b"EQST", json.dumps({"steps": steps}).encode()),
                             (b"EQVL", bytes(4 * values))])


def folder(files):
    def make(path):
        path.mkdir()
        for name, make_file in files.items():
            make_file(path / name)
    return make


def beside(make, **others):
    def make_all(path):
        for name, make_file in {path.name: make, **others}.items():
            make_file(path.with_name(name))
    return make_all


def takes(take=wav(48000), **spec):
    return folder({"FL,FR.wav": take, "measurement.json": text(json.dumps({**SPEC, **spec}))})


def bundle(depth):
    data = b"/ypr\0\0\0\0,iii\0\0\0\0" + bytes(12)
    for _ in range(depth):
        data = b"#bundle\0" + bytes(8) + struct.pack(">I", len(data)) + data
    return text(data)


def peak(settings):
    return text(f"Filter: ON PK {settings}")


SOURCE = "pinna design f -o out"
EQ = "pinna design p --eq f -o out"
HEADPHONES = "pinna design p --headphones f -o out"
POSES = "pinna render --poses f in.wav out"
DB = "pinna db list f"
ARRAY = "pinna array design f -o out"
POSITIONS = "pinna array sphere f -o out"
DIRECTIONS = "pinna array sphere --count 64 --directions f -o out"
TAKES = "pinna measure --from f -o out"
MICROPHONE = "pinna measure --from . --mic-calibration f -o out"
LOUDSPEAKER = "pinna measure --from . --loudspeaker f -o out"
SWEEP = "pinna measure --from t --sweep f -o out"
TOKEN = "pinna seat list --server http://127.0.0.1:0 --token-file f"
GAIN = {"kind": "gain", "ears": "both", "gain_db": 0}

CASES = {
    "source rate low": (SOURCE, sofa(7999), "8000 to 384000 Hz"),
    "source rate high": (SOURCE, wav(8, 14, 384001), "8000 to 384000 Hz"),
    "SOFA taps": (SOURCE, sofa(N=2**18 + 1), "limit is 262144"),
    "SOFA directions": (SOURCE, sofa(M=65537), "limit is 65536"),
    "SOFA emitters": (SOURCE, sofa(M=2**31, E=2**20), "limit is 65536"),
    "SOFA samples": (SOURCE, sofa(M=129, N=2**18), "limit of 67108864"),
    "SOFA receivers": (SOURCE, sofa(M=2**14, R=512), "not two ears"),
    "SOFA chunk": (SOURCE, sofa(M=None, chunks=(2**18 + 2, 2, 1, 8)), "limit of 4194304"),
    "SOFA delay": (SOURCE, head(delays=[[0, 2**18 + 1]]), "past 262144"),
    "taps after resampling": (SOURCE, head([30, -30], 2**16, rate=8000), "limit is 262144"),
    "WAV taps": (SOURCE, wav(2**18 + 1, 14), "limit is 262144"),
    "WAV tracks": (SOURCE, wav(8, 65), "limit is 64"),
    "FLAC taps": (SOURCE, flac(2**35, 4), "limit is 262144"),
    "folder taps": (SOURCE, folder({"FL.wav": wav(2**29)}), "limit is 262144"),
    "matrix inputs": (SOURCE, matrix(65), "130 tracks"),
    "map tracks": (f"{SOURCE} --map FL{',-' * 63}", matrix(2), "--map names 65"),

    "profile size": (SOURCE, text(PROFILE, 320 * MIB + 1), "limit of 320 MiB"),
    "profile chunks": (SOURCE, chunked(PROFILE, [(b"more", b"")] * 250), "limit of 256 chunks"),
    "profile JSON": (SOURCE, chunked(PROFILE, OPTS={"x-": "x" * MIB}), "limit of 1 MiB"),
    "profile taps": (SOURCE, chunked(PROFILE, SRCE={"taps": 2**40}), "limit is 262144"),
    "profile taps, largest file": (SOURCE, chunked(PROFILE, hole=319 * MIB, SRCE={"taps": 2**20}),
                                   "limit is 262144"),
    "profile taps not stored": (SOURCE, chunked(PROFILE, SRCE={"taps": 2**18}), "damaged (TAPS)"),
    "profile inputs": (SOURCE, chunked(PROFILE, SRCE={"kind": "matrix", "count": 65}),
                       "limit is 64"),
    "profile steps": (SOURCE, correction([GAIN] * 513), "limit of 512"),
    "profile values": (SOURCE, correction([], 2**20 + 1), "damaged (EQVL)"),

    "EQ size": (EQ, text("#", 4 * MIB + 1), "limit of 4 MiB"),
    "EQ size with includes": (EQ, beside(repeated("Include: g\n", 65), g=repeated("#\n", 2**20)),
                              "limit of 4 MiB"),
    "EQ includes": (EQ, beside(repeated("Include: g\n", 65), g=text("")), "limit of 64"),
    "EQ includes itself": (EQ, text("Include: f"), "loop"),
    "EQ includes a device": (EQ, text("Include: /dev/zero"), "not a regular file"),
    "EQ steps": (EQ, repeated("Preamp: 0 dB\n", 513), "limit of 512"),
    "EQ values": (EQ, text("GraphicEQ: " + "1 0;" * (2**19 + 1)), "1048576 values"),
    "EQ response": (EQ, wav(2**18 + 1), "limit of 262144"),
    "EQ response in FLAC": (EQ, flac(2**35), "limit of 262144"),
    "EQ gain high": (EQ, text("Preamp: 61 dB"), "-120 to 60"),
    "EQ gain low": (EQ, text("Preamp: -121 dB"), "-120 to 60"),
    "EQ frequency": (EQ, peak("Fc 200001 Gain 1 Q 1"), "1 to 200000"),
    "EQ Q": (EQ, peak("Fc 100 Gain 1 Q 1001"), "0.01 to 1000"),
    "EQ bandwidth": (EQ, peak("Fc 100 Gain 1 BW Oct 13"), "0.001 to 12"),
    "EQ boost": (EQ, text("Preamp: 21 dB"), "limit is 20 dB"),
    "EQ cut": (EQ, text("Preamp: -61 dB"), "nearly silent"),
    "EQ peak": (EQ, text("GraphicEQ: 100 0; 150 -31"), "limit is 30 dB"),

    "headphone table": (HEADPHONES, text("20,1\n", 16 * MIB + 1), "limit of 16 MiB"),
    "headphone taps": (HEADPHONES, wav(2**18 + 1), "too long"),
    "headphone seatings": (HEADPHONES, wav(8, 514), "limit is 256"),
    "headphone seatings in SOFA": (HEADPHONES, sofa(convention="SimpleHeadphoneIR", M=257,
                                                    N=130000), "limit is 256"),

    "render rate low": ("pinna render f out", wav(8, 2, 7999), "8000 to 192000"),
    "render rate high": ("pinna render f out", wav(8, 2, 192001), "8000 to 192000"),
    "render channels": ("pinna render --source p f out", wav(8, 1024), "1024 channels"),
    "pose size": (POSES, text("0,0,0,0\n", 64 * MIB + 1), "limit of 64 MiB"),
    "pose lines": (POSES, repeated("0\n", 32 * MIB), "limit of 4000000 lines"),
    "pose value": (POSES, text("0,1.1e12,0,0"), "cannot be '1.1e12'"),
    "OSC depth": ("cardless osc f", bundle(9), "not a good packet"),
    "OSC depth, largest packet": ("cardless osc f", bundle(3270), "not a good packet"),
    "opentrack size": ("cardless opentrack f", text(bytes(49)), "not a good packet"),

    "database size": (DB, text(DATABASE, 320 * MIB + 1), "limit of 320 MiB"),
    "database chunks": (DB, chunked(DATABASE, [(b"more", b"")] * 1024), "limit of 1024 chunks"),
    "database JSON": (DB, chunked(DATABASE, LIST={"x": "x" * MIB}), "limit of 1 MiB"),
    "database people": (DB, chunked(DATABASE, LIST={"people": [{}] * 501}), "limit of 500"),
    "database name": (DB, chunked(DATABASE, LIST={"people": [{"name": "x" * 64}]}), "(LIST)"),
    "database rate": ("pinna db add out --hrtf f --headphones in.wav", head(rate=31999), "32000"),
    "database cover": ("pinna db add out --hrtf f --headphones in.wav", head([30, 0, -30]),
                       "no measurement near"),
    "import subjects": ("pinna db import out f",
                        folder({f"{i}.sofa": text("") for i in range(4097)}), "4096 subjects"),

    "array microphones": (ARRAY, sofa(R=65, N=2**16), "limit is 64"),
    "array of two": (ARRAY, sofa(), "3 or more"),
    "array directions": (ARRAY, sofa(R=32, N=2**18), "at least 8"),
    "positions size": (POSITIONS, text("0 0\n", 4 * MIB + 1), "limit of 4 MiB"),
    "positions": (POSITIONS, repeated("0 0\n", 65), "limit of 64"),
    "directions": (DIRECTIONS, repeated("0 0\n", 65537), "limit of 65536"),
    "modelled samples": (DIRECTIONS, repeated("0 0\n", 65536), "limit of 67108864"),

    "takes": (TAKES, folder({f"{'X,' * skips}{name}.wav": text("") for skips in range(7)
                             for name in "FL FR FC BL BR SL SR".split()}), "more than 48"),
    "turns": (TAKES, folder({"X," * 8 + "FL.wav": text("")}), "has no takes"),
    "seatings": (TAKES, folder({"headphones-33.wav": text("")}), "has no takes"),
    "take length": (TAKES, takes(wav(2**25 + 1)), "limit of 699 s"),
    "take length in FLAC": (TAKES, takes(flac(2**35)), "limit of 699 s"),
    "take length after resampling": (TAKES, takes(wav(2**25, 2, 8000)), "limit of 699 s"),
    "take rate": (TAKES, takes(wav(8, 2, 384001)), "8000 to 384000"),
    "take channels": (TAKES, takes(wav(2**20, 64)), "64 channels"),
    "measurement.json": (TAKES, takes(more="x" * 65536), "limit of 64 KiB"),
    "signal rate": (TAKES, takes(rate=192001), "8000 to 192000"),
    "signal length": (TAKES, takes(seconds=31), "to 30"),
    "signal repeats": (TAKES, takes(repeats=2**32 + 1), "1 to 16"),
    "signal gap": (TAKES, takes(gap_seconds=11), "to 10"),
    "signal to prepare": ("pinna measure --prepare out --rate 192000 --seconds 30 --repeats 16",
                          text(""), "limit of 174 s"),
    "sweep file": (SWEEP, beside(wav(2**26 + 1, 1), t=takes()), "limit of 1398 s"),
    "microphone table": (MICROPHONE, text("20,1\n", 16 * MIB + 1), "limit of 16 MiB"),
    "loudspeaker response": (LOUDSPEAKER, flac(2**25), "262144 frames"),

    "state.json": ("pinna restore --show --card f", folder({"state.json": text("{}", 65537)}),
                   "64 KiB"),
    "state.json nested": ("pinna restore --show --card f",
                          folder({"state.json": text("[" * 65536)}), "damaged"),
    "asoundrc": ("cardless asoundrc Pinna", beside(text(""), **{".asoundrc": text("#", 17 * MIB)}),
                 "16 MiB"),
    "token file": (TOKEN, text("a", MIB + 1), "limit of 1 MiB"),
    "token": (TOKEN, text("a" * 201), "not a token"),
}


@pytest.mark.parametrize("case", CASES)
def test_file(refuse, case):
    line, make, cause = CASES[case]
    umask = os.umask(0o077)
    make(pathlib.Path("f"))
    os.umask(umask)
    assert cause in refuse(line)
    shutil.rmtree(os.getcwd())


@pytest.mark.parametrize("line", [SOURCE, EQ, HEADPHONES, POSES, DB, ARRAY, POSITIONS, MICROPHONE,
                                  LOUDSPEAKER, TOKEN, "pinna seat assign --manifest f"])
def test_endless_and_huge_files(refuse, line):
    os.symlink("/dev/zero", "f")
    assert "f: not a regular file" in refuse(line)
    os.remove("f")
    text("", 64 << 30)(pathlib.Path("f"))
    assert "f: past the limit of 640 MiB" in refuse(line)
    os.remove("f")


def test_endless_sound(refuse):
    assert "not audio" in refuse("pinna render /dev/zero out")
    takes(os.mkfifo)(pathlib.Path("f"))
    assert "not a regular file" in refuse(TAKES)


@pytest.mark.parametrize("options, cause", [
    ("--eq none " * 17, "limit is 16"), ("--angles " + "F" * 256, "limit is 255"),
    ("--name " + "x" * 64, "63 bytes")], ids=["repeats", "list", "name"])
def test_long_options(refuse, options, cause):
    assert cause in refuse(f"pinna design p {options} -o out", 2)


def test_every_range_in_the_help(command, refuse):  # noqa: F811
    def helped(line):
        return subprocess.check_output(command(f"pinna {line} --help-all"), text=True)

    ranges = {}
    for name in re.findall(r"^  (\w+(?: \w+)?)  ", helped(""), re.M):
        for entry in re.split(r"\n  (?=-)", helped(name)):
            found = re.match(r"(?:-\w, )?--(?:\[no-\])?([a-z-]+).*\n +\((-?[\d.]+) to ([\d.]+)",
                             entry, re.S)
            if found:
                ranges.setdefault(found.groups(), name)
    assert len(ranges) > 30
    for (option, least, most), name in ranges.items():
        for value in float(least) - 1, float(most) + 1:
            assert f"{least} to {most}" in refuse(f"pinna {name} --{option}={value:g}", 2)


@pytest.mark.parametrize("target, body, status, cause", [
    ("listeners/x/profile", 64 * MIB + 1, 413, "67108864"),
    ("listeners/x/profile", 2**62, 413, "67108864"),
    ("assignments", 4 * MIB + 1, 413, "4194304"),
    ("seats/x/occupant", 4097, 413, "4096"),
    ("seats/x/occupant", "[" * 4096, 400, "JSON"),
    ("assignments", "seat,listener\n" + "a,b\n" * 20001, 413, "20000 rows"),
    ("seats/" + "x" * 129, None, 400, "128 bytes"),
    ("listeners/x/profile", chunked(PROFILE, hole=63 * MIB, SRCE={"taps": 2**40}), 400, "262144"),
], ids=lambda value: str(value)[:19] if isinstance(value, (str, int)) else "")
def test_server(command, target, body, status, cause):  # noqa: F811
    """A number for a body is a length that is declared and never sent."""
    built("pinna-server")
    if callable(body):
        body(pathlib.Path("f"))
        body = pathlib.Path("f").read_bytes()
    content = {"Content_Length": str(body)} if isinstance(body, int) else {"body": body}
    with seats.Server("data") as server:
        resource.prlimit(server.process.pid, resource.RLIMIT_AS, (MEMORY_BYTES,) * 2)
        resource.prlimit(server.process.pid, resource.RLIMIT_CPU, (CPU_S,) * 2)
        start = time.monotonic()
        reply = server.call("PUT", "/v1/" + target, **content)
        print(f"{time.monotonic() - start:.2f} s: PUT {target[:60]}")
        assert reply.status == status and cause in reply.body["error"]
        assert server.seating() == {}
        server("PUT", "/v1/seats/x")
        assert "0 to 60" in server.call("GET", "/v1/seats/x/profile?wait=61").body["error"]


def test_certificate(command):  # noqa: F811
    text("-----BEGIN", 600 * MIB)(pathlib.Path("f"))
    result = subprocess.run(["prlimit", f"--as={MEMORY_BYTES}", f"--cpu={CPU_S}",
                             built("pinna-server"), "--data=data", "--listen=127.0.0.1:0",
                             "--cert=f", "--key=f"], capture_output=True, text=True, timeout=120)
    assert result.returncode == 1 and "limit of 1 MiB" in result.stderr
