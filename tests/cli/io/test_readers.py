# SPDX-License-Identifier: GPL-2.0-or-later
"""What the readers of tables, JSON and stored formats must not take silently."""

import json
import pathlib
import shutil
import struct
import zlib

import numpy as np
import pytest
import soundfile

import people
from support import FIXTURES, SEVEN_AND_SURROUNDS, random_responses, ring, write_sofa

SMALL = FIXTURES / "profile-v1.pinna"
DESIGN = ["design", SMALL, "-o", "p.pinna"]
ROWS = "100,1\n1000,0\n10000,-3\n"


@pytest.mark.parametrize("first, separator", [
    ("20,abc", ","), ("2O,3", ";"), ("20,", "\t"), ("#N/A,3", ","), ("NaN,3", " "),
    ("n/a,3", ",")])
def test_a_bad_first_row_is_not_taken_for_a_title(pinna, first, separator):
    pathlib.Path("t.csv").write_text(f"Title\n{first}\n# note\n{ROWS}".replace(",", separator))
    assert "t.csv: line 2: the row lacks" in pinna.error(*DESIGN, "--headphones", "t.csv")


def test_titles_may_hold_numbers(pinna):
    def profile(title):
        pathlib.Path("t.csv").write_text(title + ROWS)
        pinna(*DESIGN, "--headphones", "t.csv")
        return pathlib.Path("p.pinna").read_bytes()

    assert len({profile(title) for title in (
        "", "Sensitivity,-38.5\n", "2024 HD 650\n", "7001234\nHz,dB\n", "# 20,abc\n")}) == 1


def test_a_correction_that_is_cut_short(pinna):
    soundfile.write("eq.wav", np.eye(1000, 1), 48000)
    pathlib.Path("eq.wav").write_bytes(pathlib.Path("eq.wav").read_bytes()[:-100])
    assert "eq.wav: is cut short" in pinna.error(*DESIGN, "--eq", "eq.wav")


def test_a_dash_that_a_text_names_is_a_file(pinna):
    soundfile.write("eq.wav", 0.5 * np.eye(8, 1), 48000)
    shutil.move("eq.wav", "-")
    pathlib.Path("eq.txt").write_text("Convolution: -")
    halved = pinna.matrix(SMALL, "--eq", "eq.txt")
    assert np.allclose(halved.sum(-1), pinna.matrix(SMALL).sum(-1) / 2, atol=1e-3)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-32"])
def test_json_from_any_editor(pinna, encoding):
    """The complaint shows that the file was read to its last member."""
    spec = {**json.loads((FIXTURES / "measurement-v1.json").read_text()), "gap_seconds": 11}
    pathlib.Path("measurement.json").write_text(json.dumps(spec), encoding)
    pathlib.Path("FL.wav").touch()
    assert "gap cannot be 11" in pinna.error("measure", "--from", ".", "-o", "p.pinna")


def test_a_newer_matrix_is_refused(pinna):
    data = (FIXTURES / "matrix-v1.wav").read_bytes()
    pathlib.Path("m.wav").write_bytes(data.replace(b"Pinna matrix 1:", b"Pinna matrix 2:"))
    assert "m.wav: is a newer kind of matrix" in pinna.error("show", "m.wav")


def test_a_feed_is_no_speaker(pinna):
    pinna("export", SMALL, "--as", "sofa", "-o", "pair.sofa")
    pinna("design", "pair.sofa", "-o", "pair.pinna")
    data = pathlib.Path("pair.pinna").read_bytes()
    chunks = [(tag, payload.replace(b"FL FR", b"FL feed0")) for tag, payload in people.unpack(data)]
    data = data[:8] + people.pack(chunks)[8:-4]
    pathlib.Path("feed.pinna").write_bytes(data + struct.pack("<I", zlib.crc32(data)))
    assert "damaged (SRCE)" in pinna.error("show", "feed.pinna")

    write_sofa("h.sofa", random_responses(9, 16), ring(SEVEN_AND_SURROUNDS),
               PinnaSpeakers=" ".join(f"feed{i}" for i in range(9)))
    pinna("design", "h.sofa", "-o", "h.pinna")
    shape = dict(people.unpack(pathlib.Path("h.pinna").read_bytes()))[b"SRCE"]
    assert json.loads(shape)["kind"] == "head"
