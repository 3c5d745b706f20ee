# SPDX-License-Identifier: GPL-2.0-or-later
"""The default sound: tone, rooms, LFE, angles, trimming and loudness."""

import pathlib

import numpy as np
import pytest
import scipy.signal
import soundfile

import support
from support import (DEFAULT_HEAD, LAYOUTS, convolve, db, interaural, nearest, random_responses,
                     read_sofa, response, ring, slow, write_sofa)

RATE = 48000
THIRD_OCTAVES = 1000 * 2 ** (np.arange(-15, 12) / 3)
VOICES = pathlib.Path("/usr/share/sounds/alsa")

# The downmix of ITU-R BS.775, with 6 dB of headroom.
HALF = np.sqrt(0.5)
DOWNMIX = 0.5 * np.array([[1, 0], [0, 1], [HALF, HALF], [HALF, HALF], [HALF, 0], [0, HALF]])

REAL_SOURCES = ["sofa/3DTI_HRTF_IRC1008_256s_96000Hz.sofa", "sofa/CIPIC_subject_008.sofa",
                "sofa/LISTEN_irc_1047.sofa", "sofa/THK_KU100_HRIR_CIRC360.sofa",
                "sofa/UniS_Room_A_BRIR_16k.sofa", "hutubs/pp2_HRIRs_measured.sofa",
                "filters/hesuvi.wav", "filters/oal_dflt.wav", "filters/hrir-kemar.wav",
                "filters/CorredHRTF_Crossfeed.wav"]


def band_levels(paths):
    """The power mean of the paths, in dB, in third octaves from 31 Hz to 14 kHz."""
    power = (np.abs(np.fft.rfft(paths.reshape(-1, paths.shape[-1]), 1 << 17))**2).mean(0)
    octaves = np.log2(np.fft.rfftfreq(1 << 17, 1 / RATE) + 1e-9)
    return np.array([10 * np.log10(power[np.abs(octaves - np.log2(hz)) < 1 / 6].mean())
                     for hz in THIRD_OCTAVES])


def full_range(matrix, layout):
    return matrix[[name != "LFE" for name in LAYOUTS[layout]]]


def decay_db(paths):
    energy = (paths.reshape(-1, paths.shape[-1])**2).sum(0)
    return 10 * np.log10(np.cumsum(energy[::-1])[::-1] / energy.sum() + 1e-30)


def assert_flat(matrix, layout):
    levels = band_levels(full_range(matrix, layout))
    print(f"within {np.abs(levels - levels.mean()).max():.1f} dB")
    assert np.abs(levels - levels.mean()).max() < 3, np.round(levels - levels.mean(), 1)


@pytest.mark.parametrize("layout, room", [("5.1", "auto"), ("stereo", "auto"), ("5.1", "none"),
                                          *slow(("7.1", "auto"), ("5.1", "living"),
                                                ("5.1", "cinema"))])
def test_default_head_is_flat(pinna, layout, room):
    assert_flat(pinna.matrix("--layout", layout, "--room", room), layout)


@pytest.mark.parametrize("name", [name for name in REAL_SOURCES
                                  if name.endswith(".sofa") and "Room" not in name])
def test_real_heads_are_flat(pinna, real_data, name):
    assert_flat(pinna.matrix(real_data / name), "5.1")


def test_inverted_head_gets_the_same_bass(pinna):
    responses, positions, rate, _ = read_sofa(DEFAULT_HEAD)
    inverted = pinna.matrix(write_sofa("head.sofa", -responses, positions, rate), "--room", "none")
    assert np.abs(inverted + pinna.matrix(DEFAULT_HEAD, "--room", "none")).max() < 1e-5


def test_equalising_keeps_the_cues(pinna):
    raw, voiced = pinna.matrix("--raw"), pinna.matrix("--room", "none", "--ear-scale", 1)
    hz = np.geomspace(1000, 12000, 60)
    for row in 0, 1, 4:
        assert interaural(*voiced[row], RATE)[0] == pytest.approx(interaural(*raw[row], RATE)[0],
                                                                  abs=60)
        before, after = (np.diff(db(response(paths[row], RATE, hz)), axis=0)
                         for paths in (raw, voiced))
        assert np.median(np.abs(after - before)) < 0.5


@pytest.mark.parametrize("room, seconds", [("studio", 0.2), ("living", 0.4), ("cinema", 0.75)])
def test_room_decays_and_differs_between_the_ears(pinna, room, seconds):
    matrix = pinna.matrix("--room", room, "--layout", "stereo")
    band = scipy.signal.butter(2, [500, 1500], "band", fs=RATE, output="sos")
    decay = decay_db(scipy.signal.sosfilt(band, matrix))
    assert 3 * ((decay > -40).sum() - (decay > -20).sum()) / RATE == pytest.approx(seconds, rel=0.2)
    late = matrix[..., RATE // 20:].reshape(4, -1)
    assert np.abs(np.corrcoef(late) - np.eye(4)).max() < 0.25
    assert -12 < decay_db(matrix)[RATE // 400] < -3
    assert interaural(*matrix[0], RATE)[0] == pytest.approx(270, abs=60)


def test_studio_is_the_default_and_none_is_dry(pinna):
    assert np.array_equal(pinna.matrix(), pinna.matrix("--room", "studio"))
    assert pinna.matrix("--room", "none").shape[-1] < RATE // 25


def test_measured_room_keeps_its_character(pinna):
    responses = random_responses(12, 4000)
    responses[..., 0] = np.sin(np.radians(np.arange(0, 360, 30)))[:, None] * [0.2, -0.2] + 0.3
    room = write_sofa("room.sofa", responses, ring(range(0, 360, 30)))
    raw, made = (full_range(pinna.matrix(room, *more), "5.1") for more in (["--raw"], []))
    assert np.ptp(band_levels(made) - band_levels(raw)) < 0.2
    assert decay_db(made)[2000] == pytest.approx(decay_db(raw)[2000], abs=0.3)
    assert "room of its own" in pinna("design", room, "--room", "cinema", "-o", "p.pinna").stderr


@pytest.mark.parametrize("options, level", [([], 4), (["--lfe", "-6"], -6)])
def test_lfe_is_low_passed_and_in_time(pinna, options, level):
    matrix = pinna.matrix("--room", "none", *options)
    hz = [30, 50, 80, 120, 500, 2000]
    ratio = response(matrix[3], RATE, hz) / response(matrix[2], RATE, hz)
    assert np.abs(db(ratio[:, :4]) - level - [0, -0.1, -0.7, -3]).max() < 0.3
    assert np.abs(np.angle(ratio[:, :4], deg=True)).max() < 3
    assert (db(ratio[:, 4:]) < level - 40).all()


def test_angles_move_speakers_and_are_kept(pinna):
    responses, positions, rate, _ = read_sofa(DEFAULT_HEAD)
    pinna("design", "--raw", "--angles", "front=60,fc=0:40 SR=-90", "-o", "p.pinna")
    matrix = pinna.matrix("p.pinna", "--rate", rate)
    above = np.flatnonzero((positions[:, :2] == [0, 40]).all(1))[0]
    rows = [nearest(positions, 60)[0], nearest(positions, -60)[0], above,
            *(nearest(positions, azimuth)[0] for azimuth in (0, 110, -90))]
    assert np.abs(matrix - responses[rows]).max() < 1e-6


@pytest.mark.parametrize("text, cause", [("FL", "no valid angles"), ("FL=30:91", "no valid angles"),
                                         ("FL=nan", "no valid angles"), ("up=3", "no speaker")])
def test_bad_angles(pinna, text, cause):
    assert cause in pinna.error("design", "--angles", text, "-o", "p.pinna", status=2)


def test_silence_at_both_ends_is_trimmed(pinna):
    responses, positions, rate, _ = read_sofa(DEFAULT_HEAD)
    level = positions[:, 1] == 0
    padded = np.pad(responses[level], ((0, 0), (0, 0), (1000, 3000)))
    matrix = pinna.matrix(write_sofa("late.sofa", padded, positions[level], rate), "--room", "none")
    assert (np.abs(matrix).max((0, 1)) > np.abs(matrix).max() / 10).argmax() < RATE // 1000
    assert matrix.shape[-1] < 2000


def test_gain_is_the_same_at_every_rate(pinna):
    hz = np.geomspace(20, 18000, 200)
    gains = [db(np.linalg.norm(response(pinna.matrix("--rate", rate), rate, hz), axis=(0, 1)))
             for rate in (44100, 48000, 96000)]
    assert np.ptp(gains, axis=0).max() < 0.1


def pink_noise(channels):
    spectrum = np.fft.rfft(np.random.default_rng(3).standard_normal((1 << 17, channels)), axis=0)
    hz = np.fft.rfftfreq(1 << 17, 1 / RATE)
    return np.fft.irfft(spectrum * ((hz > 20) / np.sqrt(hz + 1e-9))[:, None], axis=0)


def speech(channels):
    """Each speaker but LFE says its name in turn."""
    names = ["Front_Left", "Front_Right", "Front_Center", None, "Rear_Left", "Rear_Right"]
    return np.concatenate([np.outer(soundfile.read(VOICES / f"{name}.wav")[0], np.eye(channels)[i])
                           for i, name in enumerate(names[:channels]) if name])


def over_bypass_lu(samples, matrix):
    filtered, bypassed = (np.sum(scipy.signal.sosfilt(support.K_WEIGHTING, ears, axis=0)**2)
                          for ears in (convolve(samples, matrix), samples @ DOWNMIX[:len(matrix)]))
    return 10 * np.log10(filtered / bypassed)


def assert_as_loud_as_bypass(pinna, *source):
    for layout in "stereo", "5.1":
        matrix = pinna.matrix(*source, "--layout", layout)
        pink, spoken = (over_bypass_lu(make(len(matrix)), matrix) for make in (pink_noise, speech))
        print(f"{layout}: pink noise {pink:+.1f} LU, speech {spoken:+.1f} LU")
        assert abs(pink) < 1.5 and abs(spoken) < 3


@pytest.mark.parametrize("room", ["none", "studio", *slow("cinema")])
def test_default_head_is_as_loud_as_bypass(pinna, room):
    assert_as_loud_as_bypass(pinna, "--room", room)


@pytest.mark.parametrize("scale", [1e-3, 30000])
def test_loudness_does_not_depend_on_the_files_scale(pinna, scale):
    responses, positions, rate, _ = read_sofa(DEFAULT_HEAD)
    assert_as_loud_as_bypass(pinna, write_sofa("head.sofa", scale * responses, positions, rate))


@pytest.mark.parametrize("name", [REAL_SOURCES[0], *slow(*REAL_SOURCES[1:-1]), REAL_SOURCES[-1]])
def test_real_sources_are_as_loud_as_bypass(pinna, real_data, name):
    assert_as_loud_as_bypass(pinna, real_data / name)
