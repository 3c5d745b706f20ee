# SPDX-License-Identifier: GPL-2.0-or-later
"""Speakers that move: swing, and what a turned head hears, against speakers placed there."""

import pathlib

import numpy as np
import pytest

from support import LAYOUTS, convolve, db, interaural, random_responses, response, ring, rms_db
from support import slow, write_sofa

RATE = 48000


def lead_us(samples):
    return interaural(*samples.T, RATE)[0]


@pytest.mark.parametrize("mode, right_follows", [("twist", 1), ("compand", -1)])
@pytest.mark.parametrize("room", ["none", *slow("studio")])
def test_delay_alternates_at_the_period(pinna, mode, right_follows, room):
    period, options = RATE // 4, ["--room", room, "--layout", "stereo"]
    for channel, azimuth, sign in (0, 30, 1), (1, -30, right_follows):
        samples = np.zeros((5 * period, 2))
        samples[np.arange(5) * period + 100, channel] = 0.5
        out = pinna.render(samples, "--swing", mode, "--swing-angle", 10, "--swing-period", 250,
                           *options)
        heard = [lead_us(out[turn * period:turn * period + 400]) for turn in range(5)]
        a, b = (lead_us(pinna.matrix(*options, "--angles", f"FL={azimuth + side}")[0, :, :300].T)
                for side in (5 * sign, -5 * sign))
        assert abs(a - b) > 60
        assert heard == pytest.approx([a, b, a, b, a], abs=15)


@pytest.mark.parametrize("shape", ["linear", "hamming"])
@pytest.mark.parametrize("angle, channels", [*slow((5, [0, 1]), (10, [0, 1]), (10, [0])),
                                             (10, [4])])
def test_pink_noise_keeps_its_level_through_the_changes(pinna, shape, angle, channels):
    """Noise that repeats every 10 ms has the same power in every such window."""
    cycle, rng = RATE // 100, np.random.default_rng(1)
    phases = np.exp(2j * np.pi * rng.random(cycle // 2 + 1))
    bins = np.arange(cycle // 2 + 1)
    loop = np.fft.irfft(phases * (bins > 0) / np.sqrt(bins + 1e-9))
    power = 0
    # The powers of independent noises add up.
    for channel in channels:
        out = pinna.render(np.outer(np.tile(loop, 100), np.eye(6)[channel]), "--swing", "twist",
                           "--swing-angle", angle, "--swing-fade", shape)
        power += (out[RATE // 5:RATE]**2).reshape(-1, 2 * cycle).sum(1)
    levels = 10 * np.log10(power)
    print(f"within {np.abs(levels - levels.mean()).max():.2f} dB")
    assert np.abs(levels - levels.mean()).max() < 0.5


@pytest.mark.parametrize("option, value", [("angle", 2), ("angle", 11), ("period", 150)])
def test_unusual_values_get_a_note(pinna, option, value):
    assert not pinna("design", "--swing", "twist", "-o", "p.pinna").stderr
    assert "recommended" in pinna("design", "p.pinna", f"--swing-{option}", value,
                                  "-o", "q.pinna").stderr


def test_swing_needs_directions(pinna):
    head = write_sofa("few.sofa", random_responses(4, 32), ring([0, 90, 180, 270]))
    assert "too few directions for --swing" in pinna.error("design", head, "--swing", "twist",
                                                           "-o", "p.pinna")


def turned_impulse_response(pinna, pose, channel, *options, rate=RATE):
    pathlib.Path("poses.csv").write_text("0,{},{},{}\n".format(*pose))
    samples = np.zeros((3000, 6))
    samples[2000, channel] = 0.5
    return 2 * pinna.render(samples, "--poses", "poses.csv", *options, rate=rate)[2000:].T


@pytest.mark.parametrize("rate", [44100, *slow(48000, 96000)])
@pytest.mark.parametrize("pose, channel, place", [((30, 0, 0), 0, "FL=0"),
                                                  ((-47, 0, 0), 4, "SL=157"),
                                                  ((0, 20, 0), 2, "FC=0:-20"),
                                                  ((-60, 0, 30), 0, "FL=90:-30")])
def test_a_turned_head_hears_the_speaker_where_it_then_is(pinna, pose, channel, place, rate):
    turned = turned_impulse_response(pinna, pose, channel, "--raw", rate=rate)
    placed = pinna.matrix("--raw", "--angles", place, "--rate", rate)[channel]
    hz = np.geomspace(300, 15000, 100)
    assert np.median(np.abs(db(response(turned, rate, hz) / response(placed, rate, hz)))) < 0.2
    assert interaural(*turned, rate)[0] == pytest.approx(interaural(*placed, rate)[0], abs=10)


def test_the_moving_part_has_the_designs_tone_and_the_tail_stays(pinna):
    pathlib.Path("eq.txt").write_text("Filter: ON PK Fc 3000 Hz Gain -9 dB Q 1\n")
    options = ["--eq", "eq.txt", "--dialogue", 3]
    still = pinna.matrix(*options)
    ahead = turned_impulse_response(pinna, (0, 0, 0), 2, *options)
    turned = turned_impulse_response(pinna, (-30, 0, 0), 2, *options)
    assert np.abs(turned - ahead)[:, 512:].max() < 1e-5 < np.abs(turned - ahead).max() / 1000

    # The centre now stands where front left did.
    hz, direct = np.geomspace(1000, 12000, 50), slice(0, 140)
    ratio = response(turned[:, direct], RATE, hz) / response(still[0, :, direct], RATE, hz)
    assert np.median(np.abs(db(ratio) - 3)) < 0.5


def test_facing_the_front_changes_nothing(pinna):
    samples = np.random.default_rng(1).uniform(-0.1, 0.1, (4000, len(LAYOUTS["5.1"])))
    pathlib.Path("poses.csv").write_text("0,0,0,0\n")
    expected = convolve(samples, pinna.matrix())
    assert rms_db(pinna.render(samples, "--poses", "poses.csv")[:4000] - expected[:4000]) < -100
