# SPDX-License-Identifier: GPL-2.0-or-later
"""Other programs' filter WAVs, and folders of speakers."""

import os
import pathlib

import numpy as np
import pytest
import soundfile

from speakers import HESUVI, PAIRS, SEVEN_ONE, pairs_of, tracks_of
from support import write_masked_wav

MIRRORED = {**PAIRS, **{side + "R": PAIRS[side + "L"][::-1] for side in "FSB"},
            "FC": PAIRS["FC"][[0, 0]]}
PHANTOM = (PAIRS["FL"] + PAIRS["FR"]) / 2
IMPULCIFER = "FL FR FC - - BL BR SL SR"
KINDS = {
    "hesuvi": (HESUVI, pairs_of(SEVEN_ONE)),
    "hesuvi padded": (HESUVI + " - -", pairs_of(SEVEN_ONE)),
    "hesuvi7": (" ".join(HESUVI.split()[:7]), pairs_of(SEVEN_ONE, MIRRORED)),
    "impulcifer": (IMPULCIFER, pairs_of(SEVEN_ONE)),
    "impulcifer14": ("FL FR FC BL BR SL SR", pairs_of(SEVEN_ONE)),
    "true-stereo": ("FL FR", pairs_of("FL FR")),
}


def wav(order, path="f.wav", subtype="FLOAT", rate=48000):
    soundfile.write(path, tracks_of(order), rate, subtype)
    return path


def check(pinna, expected, *args, within=1e-7):
    """Returns the notes. The source goes through a profile, which must keep it."""
    notes = pinna("design", *args, "--raw", "-o", "p.pinna").stderr
    found = pinna.matrix("p.pinna")
    assert found.shape == expected.shape and np.abs(found - expected).max() < within
    return notes


def refusal(pinna, path, *args, **options):
    line = pinna.error("design", path, *args, "-o", "p.pinna", **options)
    assert line.startswith(f"pinna: {path}") and not os.path.exists("p.pinna")
    return line


@pytest.mark.parametrize("kind", KINDS)
def test_kinds_are_recognised_and_can_be_named(pinna, kind):
    order, expected = KINDS[kind]
    notes = check(pinna, expected, wav(order))
    assert "FR from FL mirrored" in notes if kind == "hesuvi7" else not notes
    assert check(pinna, expected, "f.wav", "--map", kind.split()[0].upper()) == notes


@pytest.mark.parametrize("path, subtype", [("f.flac", "PCM_24"), ("f.wav", "PCM_16")])
def test_other_encodings(pinna, path, subtype):
    os.rename(wav("FL FR", path, subtype), "no-ending")
    check(pinna, pairs_of("FL FR"), "no-ending", within=4e-5)


def test_pulseaudio_goes_by_the_mask(pinna):
    write_masked_wav("f.wav", tracks_of("FL.L FR.L SL.L SR.L") * 2**31, 0x603)
    left_ears = {name: np.stack([PAIRS[name][0], PAIRS[name[0] + "LR"[name[1] == "L"]][0]])
                 for name in ["FL", "FR", "SL", "SR"]}
    left_ears["FC"] = (left_ears["FL"] + left_ears["FR"]) / 2
    notes = check(pinna, pairs_of("FL FR FC FC SL SR", left_ears), "f.wav")
    assert notes.count("\n") == 1 and "FC from the fronts" in notes


def test_two_tracks_are_speakers_only_if_the_left_leads(pinna):
    assert "read as pulseaudio" in check(pinna, pairs_of("FL FR", MIRRORED), wav("FL"))
    soundfile.write("uneven.wav", tracks_of("FC") * [1, 0.3], 48000, "FLOAT")
    assert "--eq" in pinna.error("design", "uneven.wav", "-o", "p.pinna")


def test_a_list_names_any_order(pinna):
    check(pinna, pairs_of("FL FR"), wav("FR.R BL.L FL FR.L"), "--map", "fr>r, -,FL,FR.L")


def test_missing_speakers_are_filled_in(pinna):
    notes = check(pinna, pairs_of("FL FR FC FC FL FR", {**PAIRS, "FC": PHANTOM}), wav("FL FR"),
                  "--layout", "5.1")
    assert "FC from the fronts, SL from FL, SR from FR" in notes
    notes = check(pinna, pairs_of("FL FR FC FC SL SR", {**PAIRS, "SR": MIRRORED["SR"]}),
                  wav("FL FR FC - - - - - - SL - -"))
    assert "SR from SL mirrored" in notes


def test_5_1_takes_the_pair_nearest_to_110_degrees(pinna):
    assert not check(pinna, pairs_of("FL FR FC FC SL SR"), wav(HESUVI), "--layout", "5.1")
    assert not check(pinna, pairs_of("FL FR FC FC BL BR"), wav("FL FR FC - - BL BR - - - -"))


def test_data_that_contradict_the_order_are_reported(pinna):
    soundfile.write("f.wav", tracks_of("FL FR")[:, [1, 0, 3, 2]], 48000, "FLOAT")
    assert "--sides" in check(pinna, pairs_of("FL FR"), "f.wav")
    assert not check(pinna, pairs_of("FL FR")[:, ::-1], "f.wav", "--sides", "keep")
    assert not check(pinna, pairs_of("FR FL"), wav("FL FR"), "--sides", "mirror")
    notes = pinna("design", wav(HESUVI), "--map", "impulcifer14", "-o", "p.pinna").stderr
    assert "wrong side: FR" in notes and "--map" in notes


def test_an_ambiguous_file_says_so(pinna):
    notes = pinna("design", wav("FC.L " * 14), "-o", "p.pinna").stderr
    assert "could be hesuvi or impulcifer14" in notes and "--map" in notes


@pytest.mark.parametrize("cause, samples", [
    ("silent", np.zeros((64, 14))), ("no responses", np.zeros((0, 14))),
    ("not finite", np.full((64, 4), np.nan)), ("limit is 262144", np.ones((262145, 4))),
    ("limit is 64", np.ones((8, 65))), ("--map", np.ones((8, 11))),
    ("--eq", np.ones((8, 1))), ("--eq", np.ones((8, 2)))])
def test_faults(pinna, cause, samples):
    soundfile.write("f.wav", samples, 48000, "FLOAT")
    assert cause in refusal(pinna, "f.wav")


@pytest.mark.parametrize("name", ["f.wav", "f.flac"])
@pytest.mark.parametrize("share", [0.02, 0.7])
def test_truncated(pinna, name, share):
    path = pathlib.Path(wav("FL FR", name, "PCM_24"))
    path.write_bytes(path.read_bytes()[:int(share * path.stat().st_size)])
    assert "cut short" in refusal(pinna, name)


@pytest.mark.parametrize("text, cause, status", [
    ("hesuvi", "has 4 tracks", 1), ("FL", "has 4 tracks", 1), ("-,-,-,-", "no speaker", 1),
    ("FL,FL", "twice", 2), ("dolby", "unknown", 2), ("FL,SL.L,-", "one ear", 2)])
def test_wrong_maps(pinna, text, cause, status):
    assert cause in refusal(pinna, wav("FL FR"), f"--map={text}", status=status)


def folder(names):
    os.mkdir("room")
    for name, speaker in zip(names, "FL FR FC BL BR SL SR FC FC".split()):
        wav(speaker, f"room/{name}", "PCM_24")
    return "room"


@pytest.mark.parametrize("names", [
    "FL.wav fr.WAV Fc.flac RL.wav den-BR.wav Side_Left.wav SR_48k.wav headphones.wav".split(),
    [f"BRIR_R02_C1_E0_A{angle}.wav" for angle in [-30, 30, 0, -150, 150, -90, 90, 45]]
    + ["brir_r02_c1_e30_a-30.wav"]], ids=["speakers", "angles"])
def test_folders(pinna, names):
    assert not check(pinna, pairs_of(SEVEN_ONE), folder(names), within=3e-7)


def test_faulty_folders(pinna):
    assert "without a speaker" in refusal(pinna, folder([]))
    wav("FL", "room/FL.wav")
    wav("FR", "room/FR.wav", rate=44100)
    assert "one rate" in refusal(pinna, "room")
    wav("FR.L", "room/FR.wav")
    assert "two ears" in refusal(pinna, "room")
    wav("FL", "room/left.wav")
    assert "could be FL" in refusal(pinna, "room")
