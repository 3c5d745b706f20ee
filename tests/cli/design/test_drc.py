# SPDX-License-Identifier: GPL-2.0-or-later
"""The compressor: where its bands are split, and what it does to sound."""

import json
import pathlib

import numpy as np
import pytest
import scipy.ndimage
import scipy.signal
import soundfile

from support import db, rms_db, slow, write_matrix

RATE = 48000

# Hz and dB. The dip at 500 Hz is the lowest; that at 8 kHz lies between the highest peaks.
CORNERS = {100: -6, 250: -9, 500: -24, 750: -12, 1100: -21, 1600: -6, 2200: -12, 3000: 0,
           4000: -15, 5600: 6, 8000: -18, 12000: 6, 24000: 0}
DIPS = [500, 1100, 2200, 4000, 8000]


def shaped(corners, shift=1):
    hz = np.maximum(np.fft.rfftfreq(8192, 1 / RATE), 1) / shift
    level = np.interp(np.log(hz), np.log(list(corners)), list(corners.values()))
    return np.roll(np.fft.irfft(10 ** (level / 20)), 2048)[:4096]


def write_pair(left, right):
    """Each front speaker reaches only its own ear."""
    return write_matrix("m.wav", np.array([[left, 0 * left], [0 * right, right]]), ["FL", "FR"])


def drc(pinna, *args):
    return json.loads(pinna("show", "--json", *args).stdout)["drc"]


def near(frequencies):
    return pytest.approx(list(frequencies), rel=0.05)


@pytest.mark.parametrize("options, expected", [
    ("--drc-rule all", DIPS),
    ("--drc-rule deepest", [500]),
    ("--drc-rule n-deepest", [500, 1100, 8000]),
    ("", [500, 4000, 8000]),
    ("--drc-splits 1", [8000]),
    ("--drc-splits 7", DIPS),
    ("--drc-splits 0", []),
    ("--drc-rule deepest --drc-low 1500 --drc-high 6000", [4000]),
    ("--drc-low 9000", []),
    ("--rate 96000", [500, 4000, 8000]),
])
def test_each_rule_picks_its_dips(pinna, options, expected):
    report = drc(pinna, write_pair(shaped(CORNERS), shaped(CORNERS)), *options.split())
    assert report["splits_hz"] == {"left": near(expected), "right": near(expected)}
    assert len(report["bands"]) == len(expected) + 1


def test_ears_share_splits_or_have_their_own(pinna):
    source = write_pair(shaped(CORNERS), shaped(CORNERS, 1.15))
    own = drc(pinna, source, "--drc-rule", "all", "--drc-ears", "separate")["splits_hz"]
    assert own == {"left": near(DIPS), "right": near(1.15 * np.array(DIPS))}
    shared = drc(pinna, source, "--drc-rule", "all")["splits_hz"]
    assert shared["left"] == shared["right"] == pytest.approx(1.07 * np.array(DIPS), rel=0.07)


def test_splits_on_the_correction(pinna):
    pathlib.Path("cans.txt").write_text("Filter 1: ON PK Fc 700 Hz Gain -6 dB Q 2\n"
                                        "Filter 2: ON PK Fc 6000 Hz Gain -4 dB Q 2\n")
    report = drc(pinna, "game", "--eq", "cans.txt", "--drc-response", "eq")
    assert report["splits_hz"]["left"] == near([700, 6000])
    assert "--eq" in pinna.error("show", "game", "--drc-response", "eq")


@pytest.mark.parametrize("head", ["CIPIC_subject_008", "UniS_Room_A_BRIR_16k",
                                  *slow("LISTEN_irc_1047", "THK_KU100_HRIR_CIRC360",
                                        "3DTI_HRTF_IRC1008_256s_96000Hz")])
def test_splits_of_real_heads_lie_in_minima(pinna, real_data, head):
    source = real_data / "sofa" / f"{head}.sofa", "--layout", "stereo", "--drc-ears", "separate"
    matrix, splits = pinna.matrix(*source), drc(pinna, *source)["splits_hz"]
    pitch = np.arange(np.log2(100), np.log2(22000), 1 / 4800)
    for ear, side in enumerate(["left", "right"]):
        power = np.interp(2**pitch, np.fft.rfftfreq(1 << 18, 1 / RATE),
                          np.abs(np.fft.rfft(matrix[ear, ear], 1 << 18)) ** 2)
        smooth = np.convolve(power, scipy.signal.windows.triang(1601), "same")
        minima = pitch[scipy.signal.argrelmin(smooth, order=100)]
        assert len(splits[side]) == 3
        assert all(np.abs(minima - np.log2(hz)).min() < 1 / 24 for hz in splits[side])


def test_a_profile_keeps_every_setting(pinna):
    pinna("design", write_pair(shaped(CORNERS), shaped(CORNERS)), "-o", "p.pinna", "--drc", "night",
          "--drc-threshold", "-30, AUTO,-12.5", "--drc-ratio", 2, "--drc-attack", "1;2;3;4;5",
          "--drc-makeup", "1,5", "--drc-gain", "unlinked")
    report = drc(pinna, "p.pinna")
    assert (report["mode"], report["linked"], report["makeup_db"]) == ("night", False, 1.5)
    assert [list(band.values()) for band in report["bands"]] == [
        [-30, 2, 1, 400], [-44, 2, 2, 400], [-12.5, 2, 3, 400], [-12.5, 2, 4, 400]]
    assert f"under {report['splits_hz']['left'][0]}" in pinna("show", "p.pinna").stdout
    assert drc(pinna, "p.pinna", "--drc", "off") is None


@pytest.mark.parametrize("option, value", [
    ("threshold", "1"), ("threshold", ","), ("ratio", "2,0.5"), ("attack", "nan"),
    ("release", ",".join("1" * 9)), ("makeup", "25"), ("splits", "8"), ("low", "17000")])
def test_bad_settings(pinna, option, value):
    assert f"--drc-{option}" in pinna.error("show", "game", f"--drc-{option}", value, status=2)


def test_show_tells_of_a_swing(pinna):
    assert "Swing:     twist, by 5 degrees" in pinna("show", "game", "--swing", "twist").stdout
    assert "Swing:" not in pinna("show", "game").stdout


def model_levels(samples, splits_hz):
    """The peaks of the last 33 ms, as [band, frame] in dB."""
    def held(signal):
        return db(scipy.ndimage.maximum_filter1d(np.abs(signal), 1585, mode="constant", origin=792))

    bands, rest = [], samples
    for hz in splits_hz:
        low, rest = (scipy.signal.sosfilt(scipy.signal.butter(3, hz, side, fs=RATE, output="sos"),
                                          rest) for side in ("low", "high"))
        bands.append(low)
    return np.minimum([held(band) for band in bands + [rest]], held(samples))


def model_gain_db(samples, report):
    """The manual's compressor, frame by frame in double precision, with linked ears."""
    bands = report["bands"] * 2
    over = np.vstack([model_levels(ear, splits)
                      for ear, splits in zip(samples.T, report["splits_hz"].values())])
    over -= [[band["threshold_db"]] for band in bands]
    gains, gain, band, owed = [], 0, bands[0], 0
    for excess, decider in zip(over.max(0).tolist(), over.argmax(0).tolist()):
        band = bands[decider] if excess > 0 else band
        way = -max(excess, 0) * (1 - 1 / band["ratio"]) - gain
        extra = min(owed, 3) if way > 0.094 else 0
        owed = owed - extra if way > 0.094 else 1584
        time_ms = band["attack_ms" if way < 0 else "release_ms"]
        gain -= way * np.expm1(-(1 + extra) * 1000 / RATE / time_ms)
        gains.append(gain)
    return np.array(gains) + report["makeup_db"]


def tone(hz, level_db, seconds):
    return 10 ** (level_db / 20) * np.sin(2 * np.pi * hz * np.arange(int(seconds * RATE)) / RATE)


def test_follows_a_model(pinna):
    options = (write_pair(shaped(CORNERS), shaped(CORNERS)), "--drc-threshold", "-34,-30,-36,-28",
               "--drc-ratio", "2,3,4,6", "--drc-attack", "40,30,50,60",
               "--drc-release", "300,400,500,600", "--drc-makeup", 2)
    bed = np.random.default_rng(1).uniform(-0.002, 0.002, (4 * RATE, 2))
    notes = np.concatenate([tone(hz, level, 0.5) * scipy.signal.windows.tukey(RATE // 2, 0.05)
                            for hz, level in [(60, -60), (110, -8), (2903, -12), (60, -60),
                                              (5501, -24), (12347, -18), (1601, -20), (60, -60)]])
    programme = bed + notes[:, None] * [1, 0.4]
    plain = pinna.render(programme, "--no-dynamics", "--source", *options)[:len(bed)]
    out = pinna.render(programme, "--source", *options)[:len(bed)]
    expected = model_gain_db(plain, drc(pinna, *options))
    clear = np.abs(plain).min(1) > 1e-5
    found = db(out[clear] / plain[clear])
    print("worst error in dB:", np.abs(found - expected[clear, None]).max())
    assert expected.min() < -10
    assert np.abs(found - expected[clear, None]).max() < 0.1
    assert np.abs(found[:, 0] - found[:, 1]).max() < 0.01


def front(samples):
    return np.stack([samples, 0 * samples], 1)


def test_safe_acts_only_near_clipping(pinna):
    sound = np.random.default_rng(1).standard_normal((RATE, 2)) / 8
    source = "--source", write_pair(4 * shaped(CORNERS), shaped(CORNERS))
    sound *= 10 ** (-3.01 / 20) / np.abs(pinna.render(sound / 4, *source, "--drc", "off") * 4).max()
    plain = pinna.render(sound, *source, "--drc", "off")
    assert db(np.abs(plain).max()) > -3.02 and np.array_equal(pinna.render(sound, *source), plain)
    flat = "--source", write_pair(np.array([4.0, 0]), np.array([4.0, 0]))
    out = pinna.render(front(tone(997, 5 - db(4), 1)), *flat)[RATE // 2:RATE]
    assert db(np.abs(out).max()) == pytest.approx(-3 + 8 / 8, abs=0.02)


@pytest.mark.parametrize("loud_db", [-12, -20])
@pytest.mark.parametrize("kind", ["pink", "tone"])
def test_night_narrows_a_swing(pinna, kind, loud_db):
    sound = tone(997, 0, 4)
    if kind == "pink":
        spectrum = np.fft.rfft(np.random.default_rng(1).standard_normal(4 * RATE))
        sound = np.fft.irfft(spectrum / np.sqrt(np.maximum(np.arange(len(spectrum)), 160)))
    sound *= 10 ** ((np.repeat([loud_db - 30, loud_db], 2 * RATE) - rms_db(sound)) / 20)
    out = pinna.render(np.clip(np.stack([sound, sound], 1), -1, 1), "--source", "night")
    swing = rms_db(out[3 * RATE:4 * RATE]) - rms_db(out[RATE:2 * RATE])
    print("narrowed by", 30 - swing)
    assert swing < 18


def test_night_keeps_dialogue_as_loud(pinna, real_data):
    speech, rate = soundfile.read(real_data / "surround" / "channels-5.1.flac")
    speech = speech.sum(1) - speech[:, 3]
    power = np.convolve(speech**2, np.ones(2400) / 2400, "same")
    centre = np.zeros((len(speech), 6))
    centre[:, 2] = speech * 10 ** ((-27 - rms_db(speech[power > power.max() / 300])) / 20)
    night, off = (rms_db(pinna.render(centre, "--drc", mode, rate=rate))
                  for mode in ("night", "off"))
    print("dialogue changes by", night - off)
    assert abs(night - off) < 2
