# SPDX-License-Identifier: GPL-2.0-or-later
"""Heads that are valid files and absurd acoustics: each is refused, or plays at a safe level."""

import pathlib

import numpy as np
import pytest

from support import db, noise, random_responses, ring, rms_db, write_sofa

AZIMUTHS = range(0, 360, 15)


def write_head(responses, **more):
    return write_sofa("head.sofa", responses, ring(AZIMUTHS), **more)


def plain_responses():
    responses = np.zeros((len(AZIMUTHS), 2, 64))
    responses[:, :, 10] = 0.5 + np.outer(np.sin(np.radians(AZIMUTHS)), [0.25, -0.25])
    return responses


def test_turning_to_a_damaged_direction_is_not_loud(pinna):
    responses = plain_responses()
    responses[AZIMUTHS.index(90)] = 1e4 * random_responses(1, 64)
    head, levels = write_head(responses), []
    for yaw in 0, -60:
        pathlib.Path("poses.csv").write_text(f"0,{yaw},0,0\n")
        out = pinna.render(noise(8000, 2, 0.01), "--source", head, "--room", "none",
                           "--equalise", "off", "--no-dynamics", "--poses", "poses.csv")
        levels.append(rms_db(out[4000:8000]))
    assert 6 < levels[1] - levels[0] < 16


def test_a_head_of_only_bass_gives_no_loud_ambisonics(pinna):
    head = write_head(np.ones((len(AZIMUTHS), 2, 1)) * np.hanning(2000))
    assert "too loud" in pinna.error("design", head, "--layout", "ambix1", "-o", "p.pinna")


@pytest.mark.parametrize("scale", [1e-30, 1e-41])
def test_a_head_at_the_end_of_floating_point_is_silent(pinna, scale):
    head = write_head(scale * plain_responses())
    assert "responses are silent" in pinna.error("design", head, "-o", "p.pinna")


@pytest.mark.parametrize("options", [[], ["--speakers", 30], ["--layout", "ambix1"]])
def test_a_head_of_one_sample_keeps_the_level(pinna, options):
    matrix = pinna.matrix(write_head(plain_responses()[:, :, 10:11]), *options)
    assert -15 < db(np.linalg.norm(matrix, axis=2).max()) < 0


def test_negative_delays_do_not_change_a_feed_on_loudspeakers(pinna):
    levels = [db(np.linalg.norm(pinna.matrix(
        write_head(plain_responses(), rate=44100, delays=[(delay, delay)]),
        "--layout", "ambix1", "--speakers", 30), axis=(1, 2))[:2]) for delay in (0, -3000)]
    assert np.abs(levels[1] - levels[0]).max() < 0.5
