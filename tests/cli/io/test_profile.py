# SPDX-License-Identifier: GPL-2.0-or-later
"""Profiles, read and written here by docs/reference/formats.md alone."""

import json
import pathlib
import struct
import zlib

import numpy as np
import pytest

from support import FIXTURES, noise, random_responses, write_matrix

MAGIC = b"\x89PINNA\r\n"
VERSION_1 = FIXTURES / "profile-v1.pinna"


def unpack(path):
    data = pathlib.Path(path).read_bytes()
    assert data[:16] == MAGIC + struct.pack("<II", 1, len(data))
    assert data[-4:] == struct.pack("<I", zlib.crc32(data[:-4]))
    chunks, at = {}, 16
    while at < len(data) - 4:
        tag, size = struct.unpack_from("<4sI", data, at)
        chunks[tag.decode()] = data[at + 8:at + 8 + size]
        at += 8 + size + -size % 4
    return chunks


def changed(version=1, **changes):
    """The fixture with chunks replaced, added or (None) removed, and a good checksum."""
    body = b"".join(tag.encode() + struct.pack("<I", len(data)) + data + bytes(-len(data) % 4)
                    for tag, data in {**unpack(VERSION_1), **changes}.items() if data is not None)
    data = MAGIC + struct.pack("<II", version, len(body) + 20) + body
    pathlib.Path("changed.pinna").write_bytes(data + struct.pack("<I", zlib.crc32(data)))
    return "changed.pinna"


def shape(**changes):
    return json.dumps({**json.loads(unpack(VERSION_1)["SRCE"]), **changes}).encode()


@pytest.mark.parametrize("options", [[], ["--raw", "--layout", "7.1"]])
@pytest.mark.parametrize("rate", [44100, 96000])
def test_profile_gives_the_same_taps_as_its_source(pinna, options, rate):
    pinna("design", *options, "-o", "p.pinna")
    assert np.array_equal(pinna.matrix("p.pinna", "--rate", rate),
                          pinna.matrix(*options, "--rate", rate))


def test_matrix_source_survives(pinna):
    source = write_matrix("m.wav", random_responses(3, 50), ["SL", "FC", "feed7"])
    pinna("design", source, "-o", "p.pinna")
    assert json.loads(unpack("p.pinna")["SRCE"])["inputs"] == "SL FC feed7"
    assert np.array_equal(pinna.matrix("p.pinna"), pinna.matrix(source))


def test_options_override_stored_ones(pinna):
    pinna("design", "--raw", "--layout", "7.1", "--block", "256", "-o", "p.pinna")
    assert np.array_equal(pinna.matrix("p.pinna", "--no-raw"), pinna.matrix("--layout", "7.1"))
    pinna("design", "p.pinna", "--layout=STEREO", "-o", "p.pinna")
    chunks = unpack("p.pinna")
    assert json.loads(chunks["OPTS"]) == {"raw": True, "layout": "stereo", "block": 256}
    assert "KEMAR" in json.loads(chunks["orig"])["title"]


def test_only_a_chosen_layout_binds_render(pinna):
    samples = noise(1000, 8)
    pinna("design", "-o", "free.pinna")
    pinna("design", "--layout", "5.1", "-o", "fixed.pinna")
    free = pinna.render(samples, "--source", "free.pinna")
    fixed = pinna.render(samples, "--source", "fixed.pinna")
    assert np.array_equal(free, pinna.render(samples, "--layout", "7.1"))
    assert np.array_equal(fixed, pinna.render(samples, "--layout", "5.1"))
    assert not np.array_equal(free, fixed)


def test_version_1_fixtures(pinna):
    near, far = [0.5, 0.25, 0, 0, 0, 0], [0, 0, 0.25, -0.125, 0, 0]
    for fixture in VERSION_1, FIXTURES / "matrix-v1.wav":
        assert pinna.matrix(fixture).tolist() == [[near, far], [far, near]]


def test_ignorable_additions(pinna):
    profile = changed(note=b"odd", orig=None, SRCE=shape(colour="red"),
                      OPTS=b'{"raw": true, "layout": "stereo", "x-editor": [1]}')
    assert np.array_equal(pinna.matrix(profile), pinna.matrix(VERSION_1))


@pytest.mark.parametrize("changes, cause", [
    ({"version": 2}, "version 2"),
    ({"NEWS": b"1"}, "'NEWS'"),
    ({"OPTS": b'{"sparkle": 1}'}, "'sparkle'"),
    ({"OPTS": b'{"block": 65}'}, "'block'"),
    ({"OPTS": b'{"layout": 5.1}'}, "'layout'"),
    ({"OPTS": b"[" * 5000}, "invalid JSON"),
    ({"TAPS": None}, "TAPS"),
    ({"DLAY": bytes(4)}, "DLAY"),
    ({"TAPS": np.full(16, np.nan, "<f4").tobytes()}, "not finite"),
    ({"SRCE": shape(kind="cloud")}, "'cloud'"),
    ({"SRCE": shape(taps=2**32 + 4)}, "limit"),
    ({"SRCE": shape(count=-1)}, "limit"),
])
def test_what_is_not_understood_is_refused(pinna, changes, cause):
    line = pinna.error("design", changed(**changes), "-o", "p.pinna")
    assert "changed.pinna: " in line and cause in line


def test_damage(pinna, tmp_path):
    good = VERSION_1.read_bytes()
    for data, cause in [(good[:5], "cut short"), (good[:-1], "cut short"), (good + b"\n", "long"),
                        (good[:-9] + b"\x55" + good[-8:], "checksum")]:
        (tmp_path / "bad.pinna").write_bytes(data)
        line = pinna.error("design", "bad.pinna", "-o", "p.pinna")
        assert "bad.pinna: " in line and cause in line


def correction(values=(), **step):
    return {"EQST": json.dumps({"steps": [{"ears": "both", **step}]}).encode(),
            "EQVL": np.array(values, "<f4").tobytes()}


@pytest.mark.parametrize("changes, cause", [
    ({"EQVL": b""}, "EQST"),
    (correction(kind="echo"), "update Pinna"),
    (correction(kind="gain", gain_db=0, delay=1), "update Pinna"),
    (correction(kind="gain", gain_db=0, ears="none"), "update Pinna"),
    (correction([1], kind="gain", gain_db=0), "EQVL"),
    (correction(kind="gain", gain_db=40), "boosts"),
    (correction(kind="biquad", type="peak", hz=100, gain_db=1), "Q is 0"),
    ({**correction(kind="curve"), "EQST": b'{"steps":[{"kind":"curve","ears":"left","values":2}]}'},
     "EQVL"),
])
def test_bad_correction_is_refused(pinna, changes, cause):
    line = pinna.error("design", changed(**changes), "-o", "p.pinna")
    assert "changed.pinna: " in line and cause in line
