# SPDX-License-Identifier: GPL-2.0-or-later
"""pinna render: accuracy, alignment, limiting, layouts and file formats."""

import os
import subprocess

import numpy as np
import pytest
import soundfile

from support import (LAYOUTS, PINNA, SEVEN_AND_SURROUNDS, convolve, noise, random_responses, ring,
                     rms_db, write_masked_wav, write_matrix, write_sofa)


def dense_head(taps):
    responses = random_responses(len(SEVEN_AND_SURROUNDS), taps)
    return write_sofa("head.sofa", responses, ring(SEVEN_AND_SURROUNDS))


def plain_stereo():
    return write_matrix("plain.wav", np.eye(2)[:, :, None], ["FL", "FR"])


@pytest.mark.parametrize("block", [64, 256])
@pytest.mark.parametrize("taps", [512, 48000])
def test_matches_double_precision_convolution(pinna, taps, block):
    head = dense_head(taps)
    matrix = pinna.matrix(head, "--raw")
    samples = noise(96000, 6)
    expected = convolve(samples / 2**31, matrix)
    out = pinna.render(samples, "--source", head, "--raw", "--no-dynamics", "--block", block)
    assert matrix.shape == (6, 2, taps) and out.shape == (len(samples) + taps - 1, 2)
    assert 0.5 < np.abs(expected).max() < 1
    error_db = rms_db((out - expected)[taps:len(samples)])
    print(f"{taps} taps, block {block}: {error_db:.1f} dBFS")
    assert error_db < -130 and rms_db(out - expected) < -130


@pytest.mark.parametrize("layout, rate", [("stereo", 44100), ("5.1", 48000), ("7.1", 96000)])
def test_default_head_at_the_inputs_rate_and_layout(pinna, layout, rate):
    samples = noise(5000, len(LAYOUTS[layout]), peak=0.1)
    expected = convolve(samples / 2**31, pinna.matrix("--layout", layout, "--rate", rate))
    assert rms_db(pinna.render(samples, rate=rate) - expected) < -130
    assert soundfile.info("out.wav").samplerate == rate


@pytest.mark.parametrize("taps, bits", [(512, 32), (512, 16), (48000, 32)])
def test_silence_is_exact_after_the_tail(pinna, taps, bits):
    settled = 3000 + taps - 1
    samples = np.zeros((settled + 5000, 6), np.int32)
    samples[:3000] = noise(3000, 6)
    out = pinna.render(samples, "--source", dense_head(taps), "--raw", "--bits", bits)
    assert out[:3000].any() and not out[settled:].any()
    assert not pinna.render(0 * samples, "--source", "head.sofa", "--bits", bits).any()


@pytest.mark.parametrize("options, hz", [([], 300), ([], 2500), (["--raw"], 60), (["--raw"], 2500),
                                         (["--bypass"], 0), (["--bypass"], 60)])
def test_full_scale_on_eight_channels_never_clips_or_wraps(pinna, options, hz):
    wave = np.where(np.cos(2 * np.pi * hz * np.arange(12000) / 48000) >= 0, 2**31 - 1, -2**31)
    samples = np.repeat(wave[:, None], 8, 1).astype(np.int32)
    out = pinna.render(samples, *options)
    linear = 64 * pinna.render(samples // 64, *options, "--no-dynamics")
    assert np.abs(linear).max() > 1 and 0.5 < np.abs(out).max() < 1 - 2**-20
    # Clipping or wrapping would show as a jump in the gain.
    for ear in range(2):
        loud = np.flatnonzero(np.abs(linear[:, ear]) > 0.05)
        gain = out[loud, ear] / linear[loud, ear]
        assert gain.min() > 0 and gain.max() < 1.001
        assert np.abs(np.diff(gain) / np.diff(loud)).max() < 0.05


def test_limiter_changes_no_bit_under_its_threshold(pinna):
    samples = noise(20000, 8, peak=0.3)
    out = pinna.render(samples, dtype="int32")
    assert np.abs(out).max() > 2**31 / 4
    assert np.array_equal(out, pinna.render(samples, "--no-dynamics", dtype="int32"))


@pytest.mark.parametrize("block", [32, 64, 1024])
@pytest.mark.parametrize("frames", [1, 1000])
def test_output_is_aligned_with_input(pinna, block, frames):
    samples = noise(frames, 2)
    out = pinna.render(samples, "--source", plain_stereo(), "--block", block)
    assert out.shape == samples.shape and np.abs(out - samples / 2**31).max() < 1e-6


def test_bypass_is_the_downmix(pinna):
    samples = noise(1000, 2)
    assert np.abs(pinna.render(samples, "--bypass") - samples / 2**32).max() < 1e-7


def test_sample_formats_give_the_same_bits(pinna):
    samples = noise(3000, 6) >> 16 << 16
    expected = pinna.render(samples)
    for subtype in "PCM_16", "PCM_24":
        assert np.array_equal(pinna.render(samples, subtype=subtype), expected)
    for subtype in "FLOAT", "DOUBLE":
        assert np.array_equal(pinna.render(samples / 2**31, subtype=subtype), expected)


def test_floats_that_are_not_finite_play_as_silence(pinna):
    samples = noise(2000, 2) / 2**31
    samples[[5, 600, 1999], 0] = 0
    expected = pinna.render(samples, subtype="DOUBLE")
    samples[[5, 600, 1999], 0] = np.nan, np.inf, -np.inf
    assert np.array_equal(pinna.render(samples, subtype="DOUBLE"), expected)
    assert "3 samples are not finite" in pinna("render", "in.wav", "out.wav").stderr


def test_floats_over_full_scale_are_not_clipped(pinna):
    samples = noise(2000, 2) / 2**31 * 3
    assert np.abs(pinna.render(samples, "--bypass", subtype="DOUBLE") - samples / 2).max() < 1e-6
    assert np.abs(pinna.render(samples * 1e30, "--bypass", subtype="FLOAT")).max() < 1


@pytest.mark.parametrize("mask, layout, rows", [
    (0x004, "5.1", [2]),
    (0x033, "5.1", [0, 1, 4, 5]),
    (0x00F, "5.1", [0, 1, 2, 3]),
    (0x03F, "5.1", [0, 1, 2, 3, 4, 5]),
    (0x60F, "5.1", [0, 1, 2, 3, 4, 5]),
    (0x633, "7.1", [0, 1, 4, 5, 6, 7]),
])
def test_channel_mask_chooses_the_speakers(pinna, mask, layout, rows):
    samples = noise(2000, len(rows), peak=0.1)
    write_masked_wav("in.wav", samples, mask)
    pinna("render", "--bits", "32", "in.wav", "out.wav")
    expected = convolve(samples / 2**31, pinna.matrix("--layout", layout)[rows])
    assert rms_db(soundfile.read("out.wav")[0] - expected) < -130


@pytest.mark.parametrize("channels", range(1, 9))
def test_every_channel_is_heard_through_a_fixed_layout(pinna, channels):
    samples = np.zeros((1500 * channels, channels))
    samples[1500 * np.arange(channels), np.arange(channels)] = 0.5
    out = pinna.render(samples, "--layout", "stereo")
    assert all(np.abs(out[1500 * i:1500 * i + 600]).max() > 0.01 for i in range(channels))


def test_ogg_has_its_own_channel_order(pinna):
    samples = np.zeros((9600, 6))
    samples[:, 1] = 0.2 * np.sin(np.arange(9600) / 10)
    soundfile.write("centre.ogg", samples, 48000)
    pinna("render", "--room", "none", "centre.ogg", "out.wav")
    left, right = soundfile.read("out.wav")[0].T
    assert rms_db(left) > -40 and rms_db(left - right) < rms_db(left) - 40


@pytest.mark.parametrize("name, bits, kind, error_db", [
    ("o.wav", 16, "WAV", -94), ("o.wav", 24, "WAV", -140), ("o.FLAC", 24, "FLAC", -140)])
def test_output_formats(pinna, name, bits, kind, error_db):
    exact = pinna.render(noise(5000, 2))
    pinna("render", "--bits", bits, "in.wav", name)
    info = soundfile.info(name)
    assert (info.format, info.subtype) == (kind, f"PCM_{bits}")
    assert rms_db(soundfile.read(name)[0] - exact) < error_db


def test_pipes(pinna, tmp_path):
    expected = pinna.render(noise(5000, 6))
    result = pinna("render", "--bits", "32", "-", "-", text=False,
                   input=(tmp_path / "in.wav").read_bytes())
    (tmp_path / "piped.wav").write_bytes(result.stdout)
    assert np.array_equal(soundfile.read("piped.wav")[0], expected)


def test_memory_does_not_grow_with_the_input(pinna):
    def peak_kib(seconds):
        """Read while the finished program waits to hand over its output."""
        soundfile.write("in.wav", np.zeros((48000 * seconds, 2), np.int16), 48000)
        with subprocess.Popen([PINNA, "render", "in.wav", "-"], stdout=subprocess.PIPE) as child:
            os.read(child.stdout.fileno(), 1)
            with open(f"/proc/{child.pid}/status") as status:
                peak = next(line for line in status if line.startswith("VmHWM"))
            child.stdout.read()
        assert child.returncode == 0
        return int(peak.split()[1])

    assert peak_kib(60) - peak_kib(2) < 4000


def test_bad_input(pinna, tmp_path):
    (tmp_path / "text.wav").write_text("not audio at all\n" * 10)
    soundfile.write("empty.wav", np.zeros((0, 2)), 48000)
    soundfile.write("wide.wav", np.zeros((10, 9)), 48000)
    soundfile.write("slow.wav", np.zeros((10, 2)), 100)
    soundfile.write("cut.flac", noise(50000, 2), 48000)
    os.truncate("cut.flac", 60000)
    for name, cause in [("none.wav", "No such file"), ("text.wav", "not audio"),
                        ("empty.wav", "no audio"), ("wide.wav", "9 channels"), (".", "folder"),
                        ("slow.wav", "100 Hz"), ("cut.flac", "cut short")]:
        line = pinna.error("render", name, "out.wav")
        assert line.startswith(f"pinna: {name}: ") and cause in line
        assert not os.path.exists("out.wav")
