# SPDX-License-Identifier: GPL-2.0-or-later
"""--ear-scale and --head-width."""

import json

import numpy as np
import pytest

import support
from support import DEFAULT_HEAD, db, interaural

RATE = 48000
AZIMUTHS = np.arange(0, 360, 10)
NOTCH_HZ = 8000


def notched_head(delays_apart):
    """Each ear has one notch, and a delay that is in its taps or in Data.Delay."""
    delays = 16 + 14 * np.sin(np.radians(AZIMUTHS))[:, None] * [-1, 1]
    hz = np.fft.rfftfreq(256, 1 / RATE)
    spectrum = (1 - 0.95 * np.exp(-((hz - NOTCH_HZ) / 900) ** 2)) * np.exp(-(hz / 17000) ** 8)
    late = 60 + delays * (not delays_apart)
    responses = np.fft.irfft(spectrum * np.exp(-2j * np.pi * hz * late[..., None] / RATE))
    return support.write_sofa("head.sofa", responses, support.ring(AZIMUTHS),
                              delays=delays * delays_apart)


@pytest.mark.parametrize("delays_apart", [False, True])
@pytest.mark.parametrize("scale, width", [(0.8, 1), (1.25, 1), (1, 1.4), (0.9, 0.6)])
def test_one_moves_the_spectrum_and_the_other_the_delay(pinna, scale, width, delays_apart):
    matrix = pinna.matrix(notched_head(delays_apart), "--raw", "--layout", "7.1",
                          "--ear-scale", scale, "--head-width", width)
    hz = np.arange(1000, 12000, 10)
    for pair, azimuth in zip(matrix, support.LAYOUTS["7.1"].values()):
        levels = db(support.response(pair, RATE, hz))
        assert hz[levels.argmin(1)] == pytest.approx([NOTCH_HZ * scale] * 2, rel=0.005)
        assert np.abs(levels[:, 0]).max() < 0.1
        assert interaural(*pair, RATE)[0] == pytest.approx(
            width * 28e6 / RATE * np.sin(np.radians(azimuth)), abs=6)


@pytest.mark.parametrize("front, back", [(1, 0.8), (0.9, 1.2)])
def test_the_back_can_have_a_scale_of_its_own(pinna, front, back):
    matrix = pinna.matrix(notched_head(False), "--raw", "--layout", "7.1",
                          "--ear-scale", front, "--back-scale", back)
    hz = np.arange(1000, 12000, 10)
    for row, azimuth, scale in (0, 30, front), (4, 150, back), (6, 90, np.sqrt(front * back)):
        levels = db(support.response(matrix[row], RATE, hz))
        assert hz[levels.argmin(1)] == pytest.approx([NOTCH_HZ * scale] * 2, rel=0.005)
        assert np.abs(levels[:, 0]).max() < 0.1
        assert interaural(*matrix[row], RATE)[0] == pytest.approx(
            28e6 / RATE * np.sin(np.radians(azimuth)), abs=6)


def test_a_real_head_keeps_its_delays_at_any_scale(pinna):
    plain, scaled, wide = (
        [interaural(*pair, RATE)[0] for pair in pinna.matrix("--raw", "--layout=7.1", *more)]
        for more in ([], ["--ear-scale", 0.8], ["--head-width", 1.2]))
    assert scaled == pytest.approx(plain, abs=20)
    assert wide == pytest.approx(1.2 * np.array(plain), abs=25)


def test_only_the_default_head_is_scaled_unasked(pinna):
    def matrix(*words):
        return pinna.matrix(*words, "--room", "none")

    assert np.array_equal(matrix(), matrix(DEFAULT_HEAD, "--ear-scale", 0.875))
    assert np.array_equal(matrix("--ear-scale", 1), matrix(DEFAULT_HEAD))
    assert np.array_equal(matrix("--raw"), matrix(DEFAULT_HEAD, "--raw"))
    assert json.loads(pinna("show", "game", "--json").stdout)["options"]["ear-scale"] == 0.875


def test_the_chosen_head_keeps_its_fit_in_every_preset(pinna):
    fit = ["--ear-scale", 1.1, "--head-width", 0.9]
    pinna("design", notched_head(False), *fit, "--room", "living", "-o", "mine.pinna")
    pinna("head", "mine.pinna")
    assert np.array_equal(pinna.matrix("game"),
                          pinna.matrix("head.sofa", *fit, "--layout=7.1", "--room=none"))


def test_a_finished_filter_is_not_scaled(pinna):
    support.write_matrix("pair.wav", support.random_responses(2, 16), ["FL", "FR"])
    assert "left out" in pinna("design", "pair.wav", "--ear-scale", 0.9, "-o", "p").stderr
