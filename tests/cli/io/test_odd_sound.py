# SPDX-License-Identifier: GPL-2.0-or-later
"""What render makes of files whose channels are not as their count suggests."""

import subprocess

import numpy as np
import pytest
import soundfile

import support

RATE = 48000
SPEAKERS = list(support.LAYOUTS["7.1"])
MATRIX = support.random_responses(8, 8)


@pytest.fixture
def render(pinna):
    support.write_matrix("matrix.wav", MATRIX, SPEAKERS)

    def run(path):
        notes = pinna("render", "--source", "matrix.wav", path, "out.wav").stderr
        return soundfile.read("out.wav")[0], notes
    return run


def encode(samples, layout, path, *options):
    subprocess.run(["ffmpeg", "-v", "error", "-f", "s16le", "-ar", str(RATE), "-ch_layout", layout,
                    "-i", "-", *options, path], input=samples.astype("<i2").tobytes(), check=True)
    return path


@pytest.mark.parametrize("layout, speakers", [("3.1", "FL FR FC LFE"), ("2.1", "FL FR LFE"),
                                              ("7.0", "FL FR FC BL BR SL SR")])
def test_flacs_mask_tag(render, layout, speakers):
    samples = support.noise(2000, len(speakers.split()), 0.05) >> 16
    heard, notes = render(encode(samples, layout, "in.flac"))
    rows = [SPEAKERS.index(name) for name in speakers.split()]
    assert not notes
    assert np.abs(heard - support.convolve(samples / 2**15, MATRIX[rows])).max() < 1e-5


@pytest.mark.parametrize("family", [1, 255])
def test_opus_with_and_without_an_order(render, family):
    samples = np.zeros((9600, 6))
    samples[:, 2] = 3000 * np.sin(2 * np.pi * 1000 * np.arange(9600) / RATE)
    heard, notes = render(encode(samples, "5.1", "in.opus", "-mapping_family", str(family)))
    expected = support.convolve(samples[:, 2:3] / 2**15, MATRIX[2:3])
    assert ("states no order" in notes) == (family == 255)
    assert support.rms_db(heard[:9000] - expected[:9000]) < support.rms_db(expected) - 20


def test_an_unusual_count_without_a_mask_gets_a_note(render):
    soundfile.write("in.wav", support.noise(100, 4, 0.05), RATE)
    assert "taken for FL FR SL SR" in render("in.wav")[1]


@pytest.mark.parametrize("codec", ["ac3", "eac3", "dca", "dts on a disc"])
@pytest.mark.parametrize("subtype", ["PCM_16", "PCM_24"])
def test_a_bitstream_is_refused(pinna, codec, subtype):
    if " " in codec:
        words = np.concatenate([np.array([0x1fff, 0xe800, 0x07f1]).astype("i2"),
                                support.noise(4093, 1, 0.25)[:, 0] >> 16]).astype("i2")
    else:
        encode(support.noise(RATE // 4, 6, 0.05) >> 16, "5.1(side)", "in.spdif", "-c:a", codec,
               "-strict", "-2", "-f", "spdif")
        words = np.fromfile("in.spdif", "<i2")
    soundfile.write("in.wav", np.pad(words.reshape(-1, 2), [(777, 0), (0, 0)]), RATE, subtype)
    assert "decode it with ffmpeg" in pinna.error("render", "--bypass", "in.wav", "out.wav")


def test_the_sync_words_in_the_middle_of_music_are_music(pinna):
    samples = (support.noise(2000, 2) >> 16).astype("i2")
    samples[1000] = np.array([0xf872, 0x4e1f]).astype("i2")
    assert np.abs(pinna.render(samples, "--bypass") - samples / 2**16).max() < 1e-6
