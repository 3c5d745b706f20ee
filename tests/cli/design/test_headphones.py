# SPDX-License-Identifier: GPL-2.0-or-later
"""--headphones: the regularised inverse of a measured response."""

import pathlib

import numpy as np
import pytest
import scipy.signal
import soundfile

from support import FIXTURES, read_sofa, ring, write_matrix, write_sofa

RATE = 48000
SIZE = 1 << 15


def inverse_of(pinna, path, rate=RATE):
    plain = write_matrix("plain.wav", np.eye(2)[:, :, None], ["FL", "FR"], rate)
    return pinna.matrix(plain, "--headphones", path, "--rate", rate)[[0, 1], [0, 1]]


def bands_db(responses, rate, octaves, low, high):
    """Band levels along the last axis, against their mean from 200 Hz to 1 kHz."""
    power = np.abs(np.fft.rfft(responses, SIZE))**2
    place = np.log2(np.fft.rfftfreq(SIZE, 1 / rate) + 1e-9)
    centres = np.arange(np.log2(low), np.log2(high) + 1e-6, octaves / 2)
    levels = 10 * np.log10(np.stack([power[..., np.abs(place - centre) < octaves / 2].mean(-1)
                                     for centre in centres], -1))
    middle = (centres > np.log2(200)) & (centres < np.log2(1000))
    return levels - levels[..., middle].mean(-1, keepdims=True)


def through(responses, inverse):
    return scipy.signal.fftconvolve(responses, np.broadcast_to(
        inverse, responses.shape[:-1] + inverse.shape[-1:]), axes=-1)


def peak(hz, gain_db, q):
    """A resonance or a dip, as an impulse response."""
    band = scipy.signal.lfilter(*scipy.signal.iirpeak(hz, q, RATE), np.eye(1, 4096)[0])
    return np.eye(1, 4096)[0] + (10**(gain_db / 20) - 1) * band


def write_cups(path, left, right):
    soundfile.write(path, 0.1 * np.column_stack([left, right]), RATE, "FLOAT")
    return path


def test_each_ear_is_flattened_and_the_ears_are_evened_out(pinna):
    cups = np.array([peak(3000, 10, 1.5), 0.7 * peak(500, -5, 1)])
    result = through(cups, inverse_of(pinna, write_cups("cups.wav", *cups)))
    assert np.abs(bands_db(result, RATE, 1 / 3, 50, 14000)).max() < 0.5
    assert np.ptp(20 * np.log10(np.abs(np.fft.rfft(result, SIZE))[:, 700])) < 0.5


def test_notches_and_missing_bass_are_not_filled(pinna):
    cup = scipy.signal.sosfilt(scipy.signal.butter(4, 120, "high", fs=RATE, output="sos"),
                               peak(9000, -40, 6))
    levels = bands_db(inverse_of(pinna, write_cups("cups.wav", cup, cup)), RATE, 1 / 12, 25, 16000)
    # The limit of 6 dB counts from the octave around the notch, which loses a little itself.
    assert levels[:, :24].max() < 6.5 and levels[:, -48:].max() < 8


@pytest.mark.parametrize("header, row, encoding", [
    ("* Measurement data measured by REW\n* Freq(Hz) SPL(dB) Phase(degrees)", "{} {} 0", "cp1252"),
    ("frequency,raw,equalization", "{},{},0", "utf-8-sig"),
    ("Frequency;Level", "{};{}", "utf-16")])
def test_a_curve_is_inverted_like_its_response(pinna, header, row, encoding):
    cup, hz = peak(3000, 10, 1.5), np.geomspace(20, 20000, 400)
    levels = 85 + 20 * np.log10(np.abs(scipy.signal.freqz(cup, worN=hz, fs=RATE)[1]))
    rows = "\r\n".join(row.format(f"{f:.2f}", f"{level:.2f}") for f, level in zip(hz, levels))
    pathlib.Path("curve.txt").write_text(
        f"{header}\n{rows.replace('.', ',') if ';' in row else rows}\n", encoding)
    result = through(np.array([cup, cup]), inverse_of(pinna, "curve.txt"))
    assert np.abs(bands_db(result, RATE, 1 / 3, 50, 14000)).max() < 0.5


def test_half_of_the_seatings_leave_no_peak_on_the_others(pinna, real_data):
    seatings, _, rate, _ = read_sofa(real_data / "sofa" / "FABIAN_HD800S_HpIRs.sofa")
    for chosen in np.arange(12) < 6, np.arange(12) >= 6, np.arange(12) % 2 == 0:
        half = write_sofa("half.sofa", seatings[chosen], ring([0] * 6), rate,
                          SOFAConventions="SimpleHeadphoneIR")
        result = through(seatings[~chosen], inverse_of(pinna, half, rate))
        highest = bands_db(result, rate, 1 / 6, 50, 12000).max()
        print(f"highest peak {highest:+.1f} dB")
        assert highest < 4


def test_published_responses_come_out_flat(pinna, real_data):
    for person in 2, 10, 40:
        path = real_data / "hutubs" / f"pp{person}_headphones.wav"
        cups, rate = soundfile.read(path)
        levels = bands_db(through(cups.T, inverse_of(pinna, path, rate)), rate, 1 / 3, 100, 10000)
        # The top octave has the pinna's notch, which is left as a dip.
        assert levels.max() < 1.5 and levels[:, :-6].min() > -1.5


def test_the_head_keeps_its_ear_gain_for_the_inverse_to_take_out(pinna):
    flat = write_cups("flat.wav", *np.eye(1, 64)[[0, 0]])
    raw, kept, equalised = (
        bands_db(pinna.matrix("--room=none", "--ear-scale=1", "--headphones", flat, *more)[0, 0],
                 RATE, 1, 60, 4000)
        for more in (["--raw"], [], ["--equalise", "on"]))
    assert kept[-1] - kept[-5] == pytest.approx(raw[-1] - raw[-5], abs=1)
    assert equalised[-1] < kept[-1] - 6 and abs(kept[0]) < 3


def test_the_profile_keeps_it_beside_an_eq(pinna):
    pathlib.Path("eq.txt").write_text("Preamp: -6 dB\n")
    options = ["--raw", "--headphones", write_cups("cups.wav", peak(3000, 9, 2), peak(900, 4, 2))]
    expected = pinna.matrix(*options, "--eq", "eq.txt")
    pinna("design", *options, "-o", "p.pinna")
    pathlib.Path("cups.wav").unlink()
    assert np.array_equal(pinna.matrix("p.pinna", "--eq", "eq.txt"), expected)
    assert np.array_equal(pinna.matrix("p.pinna", "--headphones", "none"), pinna.matrix("--raw"))
    assert "cups.wav" in pinna("show", "p.pinna").stdout


def test_version_1_opens(pinna):
    """A plain stereo matrix, with the inverse of 10 dB at 3 kHz on the left."""
    inverse = pinna.matrix(FIXTURES / "profile-headphones-v1.pinna")[[0, 1], [0, 1]]
    result = through(np.array([peak(3000, 10, 1.5), peak(3000, 0, 1)]), inverse)
    assert np.abs(bands_db(result, RATE, 1 / 3, 50, 14000)).max() < 0.5


@pytest.mark.parametrize("samples, cause", [
    (np.zeros((100, 2)), "silent"),
    (np.eye(100, 2) * [1, 0.01], "right ear is over 12 dB weaker"),
    (np.eye(100, 2) * [0, 1], "left ear is over 12 dB weaker"),
    (np.eye(100, 3), "3 tracks"),
    (np.full((100, 2), np.nan), "not finite"),
    (np.random.default_rng(1).uniform(-1, 1, (RATE, 2)), "pinna measure --from"),
    (np.eye(300000, 2), "pinna measure --from")])
def test_bad_responses(pinna, samples, cause):
    soundfile.write("bad.wav", samples, RATE, "FLOAT")
    error = pinna.error("design", "--headphones", "bad.wav", "-o", "p.pinna")
    assert cause in error and error.count("bad.wav") == 1


def test_a_correction_or_a_head_is_not_a_response(pinna):
    pathlib.Path("eq.txt").write_text("Preamp: -6 dB\n")
    assert "--eq" in pinna.error("design", "--headphones", "eq.txt", "-o", "p.pinna")
    head = write_sofa("head.sofa", np.ones((2, 2, 8)), ring([0, 90]))
    assert "as SOURCE" in pinna.error("design", "--headphones", head, "-o", "p.pinna")
