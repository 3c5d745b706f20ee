# SPDX-License-Identifier: GPL-2.0-or-later
"""Dialogue, soft and echoes, and the options that may stand alone."""

import pathlib

import numpy as np
import pytest
import scipy.signal

from support import db, response, rms_db, slow, write_matrix

RATE = 48000
MS = RATE // 1000
CENTRE = 2


def onset(pair):
    return max(np.argmax(np.abs(path) >= np.abs(path).max() / 4) for path in pair)


def speech_decay_db(pair):
    """The energy above 700 Hz that is still to come at each tap, against all of it."""
    high = scipy.signal.sosfilt(scipy.signal.butter(4, 700, "high", fs=RATE, output="sos"), pair)
    left = np.cumsum(np.square(high).sum(0)[::-1])[::-1]
    return db(left / left[0]) / 2


def impulses(taps=64):
    matrix = np.zeros((4, 2, taps))
    matrix[:, 0, 20], matrix[:, 1, 30] = 0.5, 0.25
    return matrix, write_matrix("impulses.wav", matrix, ["FL", "FR", "FC", "LFE"])


@pytest.mark.parametrize("room", ["studio", *slow("cinema")])
def test_dialogue_raises_and_dries_the_centre_alone(pinna, room):
    plain, raised, more = (pinna.matrix("--room", room, "--dialogue", gain) for gain in (0, 6, 12))
    np.testing.assert_array_equal(np.delete(raised, CENTRE, 0), np.delete(plain, CENTRE, 0))
    direct = onset(plain[CENTRE]) + 12 * MS
    np.testing.assert_allclose(raised[CENTRE, :, :direct], 10**0.3 * plain[CENTRE, :, :direct],
                               atol=1e-6)
    decayed = [np.argmax(speech_decay_db(matrix[CENTRE]) < -40) for matrix in (plain, raised, more)]
    assert decayed[1] < 0.7 * decayed[0] and decayed[2] < 0.7 * decayed[1]


@pytest.mark.parametrize("gain", [-6, 2.9])
def test_dialogue_under_the_threshold_is_only_a_gain(pinna, gain):
    np.testing.assert_allclose(pinna.matrix("--dialogue", gain)[CENTRE],
                               10**(gain / 20) * pinna.matrix()[CENTRE], atol=1e-6)


def test_dialogue_keeps_the_bass_and_a_ringing_correction(pinna):
    pathlib.Path("eq.txt").write_text("Filter: ON PK Fc 40 Hz Gain 9 dB Q 4\n"
                                      "Filter: ON PK Fc 120 Hz Gain -6 dB Q 5\n"
                                      "Filter: ON PK Fc 900 Hz Gain 6 dB Q 8\n")
    plain, raised = (pinna.matrix("--room", "none", "--eq", "eq.txt", "--dialogue", gain)[CENTRE]
                     for gain in (0, 12))
    hz = np.geomspace(20, 16000, 300)
    assert np.abs(db(response(raised, RATE, hz) / response(plain, RATE, hz)) - 12).max() < 0.3


def test_dialogue_without_a_centre_says_so(pinna):
    done = pinna("design", "--layout=stereo", "--stereo=off", "--dialogue", 6, "-o", "stereo.pinna")
    assert "no centre" in done.stderr


@pytest.mark.parametrize("words, hz", [(["--soft"], 2000), (["--soft", "700"], 700),
                                       (["--soft=20000"], 20000)])
def test_soft_is_a_butterworth_low_pass(pinna, words, hz):
    matrix, source = impulses()
    soft = pinna.matrix(*words, source)
    padded = np.pad(matrix, ((0, 0), (0, 0), (0, 2000)))
    expected = scipy.signal.lfilter(*scipy.signal.butter(2, hz, fs=RATE), padded)
    np.testing.assert_allclose(soft, expected[..., :soft.shape[-1]], atol=1e-6)
    assert np.abs(expected[..., soft.shape[-1]:]).max() < 1e-5


def test_soft_is_not_much_louder_in_the_bass(pinna):
    hz = np.geomspace(40, 200, 20)
    plain, soft = (response(pinna.matrix("--soft", corner)[0], RATE, hz) for corner in (0, 500))
    assert rms_db(np.abs(soft)) - rms_db(np.abs(plain)) < 9
    assert "500 Hz or more" in pinna.error("design", "--soft", 20, "-o", "x.pinna", status=2)


@pytest.mark.parametrize("words, count", [(["--echoes"], 7), (["--echoes", "32"], 32)])
def test_echoes_are_fainter_copies_at_uneven_gaps(pinna, words, count):
    echoed = pinna.matrix(*words, impulses()[1])
    left, right = echoed[0]
    at = np.flatnonzero(left)
    np.testing.assert_allclose(left[at], [0.5, *0.15 * 0.85**np.arange(count)], rtol=1e-4)
    np.testing.assert_allclose(right[at + 10], left[at] / 2, rtol=1e-4)
    gaps = np.diff(at)
    assert len(set(gaps)) == count and 7 * MS <= gaps.min() and gaps.max() <= 15 * MS
    assert np.count_nonzero(echoed[3]) == 2


@pytest.mark.parametrize("words", ["--no-soft --no-echoes", "--soft off --echoes=OFF",
                                   "--soft 0 --echoes 0"])
def test_a_profile_keeps_them_until_they_are_turned_off(pinna, words):
    matrix, source = impulses()
    pinna("design", source, "-o", "relaxed.pinna", "--soft", "--echoes")
    np.testing.assert_array_equal(pinna.matrix("relaxed.pinna"),
                                  pinna.matrix(source, "--soft", 2000, "--echoes", 7))
    np.testing.assert_array_equal(pinna.matrix("relaxed.pinna", *words.split()), matrix)


def test_help_and_completion_know_the_optional_value(pinna):
    assert "--[no-]soft [HZ]" in pinna("set", "--help-all").stdout
    assert "off\t" in pinna("complete", "--", "set", "--soft", "").stdout
    assert "--no-echoes\t" in pinna("complete", "--", "set", "--soft", "--").stdout
    assert "unknown option" in pinna.error("set", "--no-dialogue", status=2)
