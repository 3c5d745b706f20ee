# SPDX-License-Identifier: GPL-2.0-or-later
"""The ways in which SOFA files differ, and the ways in which they go wrong."""

import os

import netCDF4
import numpy as np
import pytest

from support import (DEFAULT_HEAD, SEVEN_AND_SURROUNDS, cartesian, db, random_responses, read_sofa,
                     response, ring, write_sofa)

POSITIONS = ring(SEVEN_AND_SURROUNDS)
RESPONSES = random_responses(len(POSITIONS), 32)
ROWS_OF_5_1 = [1, 8, 0, 0, 3, 6]

VARIANTS = {
    "cartesian": {"positions": cartesian(POSITIONS), "kind": "Cartesian"},
    "negative azimuths": {"positions": POSITIONS - [360, 0, 0]},
    "no radius": {"positions": POSITIONS * [1, 1, 0]},
    "radians called degrees": {"positions": POSITIONS * [np.pi / 180, 1, 1]},
    "listener turns": {"positions": ring([0]), "view": cartesian(POSITIONS * [-1, 1, 1])},
    "other axis order": {"responses": RESPONSES.transpose(2, 0, 1), "axes": "NMR"},
    "one emitter": {"responses": RESPONSES[:, :, None], "axes": "MREN"},
    "nearer copies": {"responses": np.concatenate([-RESPONSES, RESPONSES]),
                      "positions": np.concatenate([POSITIONS * [1, 1, 0.2], POSITIONS])},
    "odd text": {"Title": "tête\x1b[2J\n" * 100, "License": "x" * 10000},
}

FAULTS = {
    "silent": {"responses": 0 * RESPONSES},
    "samples that are missing or not finite": {"responses": RESPONSES * np.nan},
    "not finite": {"responses": RESPONSES * 1e300},
    "3 receivers": {"responses": RESPONSES[:, [0, 1, 1]]},
    "has no EmitterPosition": {"responses": np.stack([RESPONSES] * 2, 2), "axes": "MREN"},
    "dimensions other than": {"axes": "MRX"},
    "rate of 0 Hz": {"rate": 0},
    "not one valid rate": {"rate": np.nan},
    "has a delay": {"delays": [[0, 1e7]]},
    "SourcePosition has values": {"positions": POSITIONS * np.nan},
    "inside the head": {"positions": 0 * POSITIONS, "kind": "cartesian"},
    "headphones": {"SOFAConventions": "SimpleHeadphoneIR"},
}


def head(**changes):
    return write_sofa("head.sofa", **{"responses": RESPONSES, "positions": POSITIONS, **changes})


def refusal(pinna, path):
    line = pinna.error("design", path, "-o", "p.pinna")
    assert line.startswith(f"pinna: {path}: ") and not os.path.exists("p.pinna")
    return line


@pytest.mark.parametrize("variant", VARIANTS)
def test_variants_give_the_same_filter(pinna, variant):
    pinna("design", head(**VARIANTS[variant]), "--raw", "-o", "p.pinna")
    assert np.abs(pinna.matrix("p.pinna") - RESPONSES[ROWS_OF_5_1]).max() < 1e-9


def test_clockwise_azimuths_are_noticed_and_corrected(pinna):
    responses, positions, rate, _ = read_sofa(DEFAULT_HEAD)
    mirrored = head(responses=responses, positions=positions * [-1, 1, 1], rate=rate)
    assert "clockwise" in pinna("design", mirrored, "-o", "p.pinna").stderr
    assert np.array_equal(pinna.matrix("p.pinna"), pinna.matrix(DEFAULT_HEAD))
    assert not pinna("design", "-o", "p.pinna").stderr
    kept = pinna.matrix(mirrored, "--raw", "--sides", "keep")
    assert np.array_equal(pinna.matrix(mirrored, "--raw", "--sides", "swap"), kept[:, ::-1])
    assert np.allclose(kept[0], pinna.matrix("--raw")[1], atol=1e-6)


@pytest.mark.parametrize("delays", [[[3, 20]], [[-4, 2.25]], np.arange(18).reshape(9, 2) * 1.37])
def test_data_delay_is_applied(pinna, delays):
    hz = np.linspace(100, 20000, 100)
    found = response(pinna.matrix(head(delays=delays), "--raw"), 48000, hz)
    shift = np.exp(-2j * np.pi * np.broadcast_to(delays, (9, 2))[..., None] * hz / 48000)
    ratio = found / (response(RESPONSES, 48000, hz) * shift)[ROWS_OF_5_1]
    assert np.median(np.abs(db(ratio))) < 0.01
    assert np.percentile(np.abs(ratio / ratio[0, 0] - 1), 99) < 0.01


@pytest.mark.parametrize("cause", FAULTS)
def test_faults(pinna, cause):
    assert cause in refusal(pinna, head(**FAULTS[cause]))


@pytest.mark.parametrize("count, taps, cause", [
    (2, 262145, "limit is 262144"), (10**9, 8, "limit is 65536"), (60000, 200000, "limit of"),
    (2**32 + 1, 8, "limit is 65536"), (2, 8, "has no SourcePosition")])
def test_declared_size_is_checked_before_reading(pinna, count, taps, cause):
    with netCDF4.Dataset("huge.sofa", "w") as file:
        for name, size in {"M": count, "R": 2, "N": taps, "I": 1}.items():
            file.createDimension(name, size)
        file.createVariable("Data.IR", "f8", ("M", "R", "N"), chunksizes=(1, 2, 8))
        file.createVariable("Data.SamplingRate", "f8", ("I",))[:] = 48000
    assert cause in refusal(pinna, "huge.sofa")


@pytest.mark.parametrize("size", [8, 1000, 600000])
def test_truncated(pinna, tmp_path, size):
    (tmp_path / "cut.sofa").write_bytes(DEFAULT_HEAD.read_bytes()[:size])
    assert "cut short" in refusal(pinna, "cut.sofa")


def test_only_regular_files_are_sources(pinna, tmp_path):
    os.mkfifo("pipe")
    (tmp_path / "empty").touch()
    (tmp_path / "text").write_text("hello\n")
    assert "not a regular file" in refusal(pinna, "pipe")
    assert "empty" in refusal(pinna, "empty")
    assert "not a source" in refusal(pinna, "text")


def test_a_name_like_a_url_is_a_local_path(pinna, tmp_path):
    url = "file://folder/head.sofa#mode=bytes"
    assert "No such file" in refusal(pinna, url)
    (tmp_path / url).parent.mkdir(parents=True)
    os.rename(head(), url)
    assert pinna.matrix(url, "--raw").shape == (6, 2, 32)
