# SPDX-License-Identifier: GPL-2.0-or-later
"""Two-channel programs, --upmix and --gain. pytest -rP prints the figures."""

import pathlib

import numpy as np
import pytest
import scipy.signal
import soundfile

import support
from support import FIXTURES, db, interaural, pink_loudness

RATE = 48000
BANDS_HZ = 1000 * 2 ** (np.arange(-10, 12) / 3)
LEVEL = 1 / 64


def paths(pinna, *options, channels=2):
    """[channel, ear, tap], as a program with so many channels gets them."""
    taps = 40000
    clicks = np.zeros((channels * taps, channels))
    clicks[taps * np.arange(channels), np.arange(channels)] = LEVEL
    heard = pinna.render(clicks, *options)[:len(clicks)] / LEVEL
    return heard.reshape(channels, taps, 2).transpose(0, 2, 1)


def span_db(ears):
    power = (np.abs(np.fft.rfft(ears, 1 << 17)) ** 2).sum(0)
    octaves = np.log2(np.fft.rfftfreq(1 << 17, 1 / RATE)[:, None] / BANDS_HZ + 1e-9)
    return np.ptp([10 * np.log10(power[band].mean()) for band in (np.abs(octaves) < 1 / 6).T])


@pytest.mark.parametrize("source", ["music", *support.slow("film")])
def test_the_middle_and_the_sides_are_flat_and_keep_their_places(pinna, source):
    words = ["--source", source] + ["--layout", "5.1"] * (source == "film")
    flat, plain = paths(pinna, *words), paths(pinna, *words, "--stereo", "off")
    print(f"{source}: the middle spans {span_db(flat.sum(0)):.1f} dB, from "
          f"{span_db(plain.sum(0)):.1f}; a side {max(map(span_db, flat)):.1f}")
    assert span_db(flat.sum(0)) < 4 < span_db(plain.sum(0))
    for side, before in zip(flat, plain):
        assert span_db(side) < 5
        # One equaliser for both ears leaves all that differs between them.
        hz = np.geomspace(200, 12000, 50)
        ratio = support.response(side, RATE, hz) / support.response(before, RATE, hz)
        assert np.median(np.abs(ratio[0] / ratio[1] - 1)) < 0.01
        assert interaural(*side[:, :400], RATE)[0] == pytest.approx(
            interaural(*before[:, :400], RATE)[0], abs=15)


def test_with_6_db_of_gain_stereo_is_as_loud_as_without_pinna(pinna):
    pair = paths(pinna, "--source", "music", "--gain", 6)
    voice = soundfile.read("/usr/share/sounds/alsa/Front_Center.wav")[0] / 4

    def loudness(samples):
        return support.rms_db(scipy.signal.sosfilt(support.K_WEIGHTING, samples, axis=0))

    both = np.stack([voice, voice], 1)
    differences = [pink_loudness(pair) - db(2) / 2, pink_loudness(pair.sum(0)) - db(2) / 2,
                   loudness(support.convolve(both, pair)[:len(both)]) - loudness(both)]
    print("apart, together, a voice: " + ", ".join(f"{lu:+.1f} LU" for lu in differences))
    assert np.abs(differences).max() < 1


def test_gain_is_exact_and_the_limiter_holds_it(pinna):
    head = ["--room", "none"]
    np.testing.assert_allclose(pinna.matrix(*head, "--gain", 12),
                               10 ** 0.6 * pinna.matrix(*head), atol=1e-6)
    loud = pinna.render(support.noise(RATE // 2, 2, 0.9), *head, "--gain", 12, "--drc", "off")
    assert -3 < db(np.abs(loud).max()) <= -0.99
    assert "--gain" in pinna.error("export", "--gain", 12.5, "-o", "x.wav", status=2)


def test_surround_and_the_exported_tracks_stay_as_they_are(pinna):
    words = ["--layout", "5.1", "--room", "none"]
    exported = pinna.matrix(*words, "--stereo", "off")
    assert len(exported) == 6 and np.array_equal(pinna.matrix(*words, "--upmix"), exported)
    played = paths(pinna, *words, "--upmix", channels=6)[..., :exported.shape[-1]]
    assert np.abs(played - exported).max() < 1e-4
    assert np.abs(paths(pinna, *words)[..., :exported.shape[-1]] - exported[:2]).max() > 1e-2


def test_upmix_sends_the_middle_to_the_centre_and_the_difference_late_to_the_surrounds(pinna):
    speakers = np.zeros((6, 2, 8))
    speakers[2, 0, 0] = 1
    support.write_matrix("centre.wav", speakers, list(support.LAYOUTS["5.1"]))
    centre = paths(pinna, "--source", "centre.wav", "--upmix")[:, 0]
    assert np.allclose(centre[:, 0], 0.2, atol=1e-4) and np.abs(centre[:, 1:]).max() < 1e-4

    speakers[2], speakers[4:, :, 0] = 0, np.eye(2)
    support.write_matrix("surrounds.wav", speakers, list(support.LAYOUTS["5.1"]))
    left, right = paths(pinna, "--source", "surrounds.wav", "--upmix")
    assert np.abs(left + right).max() < 1e-4
    assert np.flatnonzero(np.abs(left).max(0) > 1e-3)[0] == 0.012 * RATE
    hz = np.geomspace(200, 6000, 400)
    one, other = support.response(left, RATE, hz)
    assert abs(np.vdot(one, other)) < 0.5 * np.linalg.norm(one) * np.linalg.norm(other)


def test_upmix_is_off_at_first_and_as_loud_as_the_bypass(pinna):
    plain, spread = pinna.matrix("music"), pinna.matrix("music", "--upmix")
    assert np.array_equal(plain, pinna.matrix("music", "--no-upmix")) and len(spread) == 2
    for heard in spread, spread.sum(0):
        assert pink_loudness(heard) == pytest.approx(pink_loudness(np.eye(2)[..., None] / 2), abs=1)
    assert span_db(spread.sum(0)) < 5.5
    support.write_matrix("pair.wav", support.random_responses(2, 16), ["FL", "FR"])
    assert "--upmix is left out" in pinna("design", "pair.wav", "--upmix", "-o", "p").stderr


@pytest.mark.parametrize("words", [["--layout", "stereo"], ["--layout", "5.1", "--upmix"]])
def test_dialogue_raises_the_middle_of_stereo_alone(pinna, words):
    plain, raised = (paths(pinna, *words, "--room=none", "--dialogue", gain) for gain in (0, 6))
    assert pink_loudness(raised.sum(0)) - pink_loudness(plain.sum(0)) == pytest.approx(6, abs=0.2)
    assert np.abs(np.diff(raised, axis=0) - np.diff(plain, axis=0)).max() < 1e-4


@pytest.mark.parametrize("words", [["--layout", "stereo"],
                                   ["--layout", "5.1", "--dialogue", 2, "--gain", 3]])
def test_stereo_follows_the_head(pinna, words):
    pathlib.Path("poses.csv").write_text("time,yaw,pitch,roll\n0,30,0,0\n")
    still, turned = (paths(pinna, *words, "--room=none", *more)
                     for more in ([], ["--poses", "poses.csv"]))
    side = np.diff(turned, axis=0)[0]
    assert pink_loudness(turned) == pytest.approx(pink_loudness(still), abs=1.5)
    assert abs(interaural(*turned[0], RATE)[0]) < 80 and interaural(*turned[1], RATE)[0] < -400
    assert pink_loudness(side) > -12


def test_stored_profiles_keep_their_sound(pinna):
    """The fixtures were made by the first release, from a made-up head with --dialogue 3."""
    old = FIXTURES / "profile-dialogue-v1.pinna"
    expected = support.read_matrix(FIXTURES / "profile-dialogue-v1.wav")
    assert np.abs(pinna.matrix(old) - expected).max() < 1e-6
    assert np.abs(paths(pinna, "--source", old)[..., :expected.shape[-1]]
                  - expected[:2]).max() < 1e-4
    pinna("design", old, "-o", "again.pinna")
    assert pathlib.Path("again.pinna").read_bytes() == old.read_bytes()


def test_new_profiles_keep_theirs_too(pinna):
    pinna("design", "music", "-o", "music.pinna")
    assert np.array_equal(pinna.matrix("music.pinna"), pinna.matrix("music"))
