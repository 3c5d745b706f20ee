# SPDX-License-Identifier: GPL-2.0-or-later
"""Published heads and real speech."""

import numpy as np
import pytest
import scipy.signal
import soundfile

from support import DEFAULT_HEAD, LAYOUTS, convolve, interaural, nearest, read_sofa

HEADS = ["sofa/CIPIC_subject_008.sofa", "sofa/LISTEN_irc_1047.sofa",
         "sofa/THK_KU100_HRIR_CIRC360.sofa", "sofa/3DTI_HRTF_IRC1008_256s_96000Hz.sofa",
         "sofa/UniS_Room_A_BRIR_16k.sofa", "hutubs/pp2_HRIRs_measured.sofa"]
CLOCKWISE = [HEADS[0], HEADS[4]]


def measured_pair(head, azimuth, rate):
    """The nearest measurement, delayed and resampled without the program."""
    responses, positions, native, delays = read_sofa(head)
    index, miss_deg = nearest(positions, azimuth)
    shifts = np.round(delays[index]).astype(int)
    pair = [np.pad(ear, (64 + shift, 64 + shifts.max() - shift))
            for ear, shift in zip(responses[index], shifts)]
    return scipy.signal.resample_poly(pair, rate, native, axis=1), miss_deg


@pytest.mark.parametrize("layout", ["5.1", "7.1"])
@pytest.mark.parametrize("head", [DEFAULT_HEAD, HEADS[2]], ids=["KEMAR", "KU100"])
def test_each_spoken_channel_comes_from_its_direction(pinna, real_data, layout, head):
    speech, rate = soundfile.read(real_data / "surround" / f"channels-{layout}.flac")
    pinna("render", "--source", real_data / head, "--bits", "32",
          real_data / "surround" / f"channels-{layout}.flac", "out.wav")
    out = soundfile.read("out.wav")[0]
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
    matrix = pinna.matrix(real_data / head, "--layout", "7.1")
    for pair, azimuth in zip(matrix, LAYOUTS["7.1"].values()):
        lead_us, level_db = interaural(*pair, 48000)
        if azimuth:
            assert 120 < lead_us * np.sign(azimuth) < 900 and level_db * np.sign(azimuth) > 1
    front_left = -30 if head in CLOCKWISE else 30
    expected = interaural(*measured_pair(real_data / head, front_left, 48000)[0], 48000)
    assert interaural(*matrix[0], 48000)[0] == pytest.approx(expected[0], abs=15)
