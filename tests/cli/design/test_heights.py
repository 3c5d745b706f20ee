# SPDX-License-Identifier: GPL-2.0-or-later
"""5.1.4 and 7.1.4, in files."""

import numpy as np
import pytest
import soundfile

import support

HEIGHTS = {"TFL": 45, "TFR": -45, "TBL": 135, "TBR": -135}
MASKS = {"5.1.4": 0x2d60f, "7.1.4": 0x2d63f}
POSITIONS = np.concatenate([support.ring(support.SEVEN_AND_SURROUNDS),
                            support.ring(np.array(list(HEIGHTS.values())) % 360, 45)])
RESPONSES = support.random_responses(len(POSITIONS), 32)


@pytest.fixture
def head(pinna):
    return [support.write_sofa("head.sofa", RESPONSES, POSITIONS), "--raw", "--sides", "keep"]


def expected_for(layout):
    rows = [support.SEVEN_AND_SURROUNDS.index(azimuth % 360)
            for azimuth in support.LAYOUTS[layout[:3]].values()]
    return RESPONSES[rows + [9, 10, 11, 12]]


@pytest.mark.parametrize("masked", [True, False])
@pytest.mark.parametrize("layout", MASKS)
def test_render_plays_each_channel_from_its_direction(pinna, head, layout, masked):
    expected = expected_for(layout)
    samples = support.noise(2000, len(expected), 0.05)
    support.write_masked_wav("in.wav", samples, MASKS[layout] * masked)
    pinna("render", "--source", *head, "--bits", 32, "in.wav", "out.wav")
    heard = soundfile.read("out.wav")[0]
    assert np.abs(heard - support.convolve(samples / 2**31, expected)).max() < 1e-5


@pytest.mark.parametrize("layout", MASKS)
def test_exports_keep_the_heights(pinna, head, layout):
    expected = expected_for(layout)
    assert np.abs(pinna.matrix(*head, "--layout", layout) - expected).max() < 1e-7
    assert soundfile.SoundFile("exported.wav").comment.endswith("TFL TFR TBL TBR")
    pinna("export", *head, "--layout", layout, "--as", "sofa", "-o", "out.sofa")
    positions = support.read_sofa("out.sofa")[1][-4:, :2]
    assert np.array_equal(positions % 360, POSITIONS[-4:, :2])
    again = pinna.matrix("out.sofa", *head[1:])
    assert np.abs(again[-4:] - expected[-4:]).max() < 1e-7


@pytest.mark.parametrize("layout", ["7.1", "5.1"])
def test_a_filter_without_heights_plays_them_below(pinna, head, layout):
    samples = support.noise(2000, 12, 0.05) * (np.arange(12) >= 8)
    heard = pinna.render(samples.astype(np.int32), "--source", *head, "--layout", layout)
    expected = support.convolve(samples[:, 8:] / 2**31, expected_for(layout)[[0, 1, 4, 5]])
    assert np.abs(heard - expected).max() < 1e-5
