# SPDX-License-Identifier: GPL-2.0-or-later
"""Published heads and real speech."""

import numpy as np
import pytest
import scipy.signal
import soundfile

from support import DEFAULT_HEAD, LAYOUTS, convolve, db, interaural, nearest, read_sofa, response
from support import slow

HEADS = ["sofa/CIPIC_subject_008.sofa", "sofa/LISTEN_irc_1047.sofa",
         "sofa/THK_KU100_HRIR_CIRC360.sofa", "sofa/3DTI_HRTF_IRC1008_256s_96000Hz.sofa",
         "sofa/UniS_Room_A_BRIR_16k.sofa", "hutubs/pp2_HRIRs_measured.sofa"]
FILTERS = ["hesuvi.wav", "hrir.wav", "oal_dflt.wav", "hrir-kemar.wav", "CorredHRTF_Crossfeed.wav"]
CLOCKWISE = [HEADS[0], HEADS[4]]


def measured_pair(head, azimuth, rate):
    """The nearest measurement, delayed and resampled without the program."""
    responses, positions, native, delays = read_sofa(head)
    index, miss_deg = nearest(positions, azimuth)
    shifts = np.round(delays[index]).astype(int)
    pair = [np.pad(ear, (64 + shift, 64 + shifts.max() - shift))
            for ear, shift in zip(responses[index], shifts)]
    return scipy.signal.resample_poly(pair, rate, native, axis=1), miss_deg


@pytest.mark.parametrize("layout", ["5.1", *slow("7.1")])
@pytest.mark.parametrize("head", [DEFAULT_HEAD, HEADS[2]], ids=["KEMAR", "KU100"])
def test_each_spoken_channel_comes_from_its_direction(pinna, real_data, layout, head):
    speech, rate = soundfile.read(real_data / "surround" / f"channels-{layout}.flac")
    out = pinna.render(speech / 8, "--source", real_data / head, "--raw", rate=rate)
    power = scipy.signal.fftconvolve(speech**2, np.ones((2049, 1)), "same", axes=0)
    for channel, (name, azimuth) in enumerate(LAYOUTS[layout].items()):
        alone = np.flatnonzero(power[:, channel] > 1e-6 + 0.9999 * power.sum(1))
        assert len(alone) > rate / 5, name
        pair, miss_deg = measured_pair(real_data / head, azimuth, rate)
        part = slice(alone[0], alone[-1])
        expected = interaural(*convolve(speech[:, [channel]], pair[None])[64:][part].T, rate)
        found = interaural(*out[part].T, rate)
        print(name, "found", np.round(found, 2), "expected", np.round(expected, 2))
        assert miss_deg < 0.1
        assert abs(found[0] - expected[0]) < 10 and abs(found[1] - expected[1]) < 0.1, name
        if azimuth:
            assert found[0] * np.sign(azimuth) > 150 and found[1] * np.sign(azimuth) > 1, name


@pytest.mark.parametrize("head", HEADS)
def test_published_heads(pinna, real_data, head):
    matrix = pinna.matrix(real_data / head, "--raw", "--layout", "7.1")
    for pair, azimuth in zip(matrix, LAYOUTS["7.1"].values()):
        lead_us, level_db = interaural(*pair, 48000)
        if azimuth:
            assert 120 < lead_us * np.sign(azimuth) < 900 and level_db * np.sign(azimuth) > 1
    front_left = -30 if head in CLOCKWISE else 30
    expected = interaural(*measured_pair(real_data / head, front_left, 48000)[0], 48000)
    assert interaural(*matrix[0], 48000)[0] == pytest.approx(expected[0], abs=15)


@pytest.mark.slow
def test_every_hutubs_head(pinna, real_data):
    heads = sorted(real_data.glob("hutubs/*.sofa"))
    assert heads
    for head in heads:
        matrix = pinna.matrix(head, "--raw")
        for row, side, most_us in [(0, 1, 400), (1, -1, 400), (4, 1, 900), (5, -1, 900)]:
            lead_us, level_db = interaural(*matrix[row], 48000)
            assert 150 < side * lead_us < most_us and side * level_db > 1, head


@pytest.mark.parametrize("name", FILTERS)
def test_published_filters(pinna, real_data, name):
    """A room is judged by its direct sound, the first 2.5 ms."""
    notes = pinna("design", real_data / "filters" / name, "--raw", "-o", "p.pinna").stderr
    assert "--map" not in notes and "--sides" not in notes
    matrix = pinna.matrix("p.pinna")
    azimuths = next(one for one in LAYOUTS.values() if len(one) == len(matrix)).values()
    for pair, azimuth in zip(matrix[..., :120], azimuths):
        onsets = (np.abs(pair) > 0.15 * np.abs(pair).max(1, keepdims=True)).argmax(1)
        lead_us = np.sign(azimuth) * (onsets[1] - onsets[0]) / 0.048
        if azimuth:
            assert 120 < lead_us < (400 if abs(azimuth) == 30 else 900)
        if azimuth == 150 and name in FILTERS[:2]:
            # This room's BL was recorded louder in the right ear, and must stay as it is.
            recorded = soundfile.read(real_data / "filters" / "hesuvi.wav")[0][:120, 4:6].T
            assert np.abs(pair - recorded).max() < 1e-7
        elif azimuth:
            assert np.sign(azimuth) * interaural(*pair, 48000)[1] > 1


def test_one_room_in_two_orders_gives_one_matrix(pinna, real_data):
    hesuvi, impulcifer = (pinna.matrix(real_data / "filters" / name) for name in FILTERS[:2])
    assert len(hesuvi) == 8 and np.array_equal(hesuvi, impulcifer)


@pytest.mark.parametrize("name", ["filters/hpComp_HD600_1Filter.wav", "hutubs/pp33_headphones.wav",
                                  "sofa/FABIAN_HD800S_HpIRs.sofa"])
def test_headphones_are_sent_to_their_option(pinna, real_data, name):
    assert "--headphones" in pinna.error("design", real_data / name, "-o", "p.pinna")


@pytest.mark.parametrize("name", [HEADS[0], HEADS[3], *(f"filters/{one}" for one in FILTERS[1:])])
def test_gain_is_the_same_at_every_rate(pinna, real_data, name):
    """Compares each path's power in octaves from 60 Hz to 15 kHz."""
    hz = 60 * 2 ** (np.arange(64) / 8)
    gains = [db(np.linalg.norm(response(pinna.matrix(real_data / name, "--raw", "--rate", rate),
                                        rate, hz).reshape(-1, 8, 8), axis=-1))
             for rate in (44100, 48000, 96000)]
    print(f"{np.ptp(gains, axis=0).max():.3f} dB")
    assert np.ptp(gains, axis=0).max() < 0.1
