# SPDX-License-Identifier: GPL-2.0-or-later
"""Filter files with noise, blips, silent ears and reflections, and rooms with few directions."""

import json

import numpy as np
import pytest
import soundfile

import support

RATE = 48000
TAPS = 1400

# The left ear's lead in frames, and its extra level in dB
CUES = {"FL": (12, 7), "SL": (34, 14), "BL": (14, 5), "FC": (0, 0)}
CUES |= {name[0] + "R": (-lead, -db) for name, (lead, db) in CUES.items() if name[1] == "L"}
HESUVI_LEFT = "FL.L FL.R SL.L SL.R BL.L BL.R FC.L"
ORDERS = {"hesuvi": HESUVI_LEFT + " FR.R FR.L SR.R SR.L BR.R BR.L FC.R", "hesuvi7": HESUVI_LEFT,
          "impulcifer": "FL FR FC LFE BL BR SL SR", "impulcifer14": "FL FR FC BL BR SL SR",
          "true-stereo": "FL FR"}


def pair_of(lead, level_db, at=100):
    pair, burst = np.zeros((2, TAPS)), [1, 0.4, -0.3, 0.1]
    near = int(lead < 0)
    pair[near, at:at + 4] = 0.3 * np.array(burst)
    pair[1 - near, at + abs(lead):][:4] = pair[near, at:at + 4] * 10 ** (-abs(level_db) / 20)
    return pair


def far_ear(pairs, name):
    return pairs[name][int(CUES[name][0] > 0)]


def clean_pairs():
    return {name: pair_of(*cues) for name, cues in CUES.items()}


def write(pairs, order, spare=0):
    tracks = []
    for item in ORDERS[order].split():
        pair = pairs.get(item[:item.find(".")] if "." in item else item, np.zeros((2, TAPS)))
        tracks += [pair["LR".index(item[-1])]] if "." in item else list(pair)
    soundfile.write("f.wav", np.stack(tracks + [np.zeros(TAPS)] * spare, 1), RATE, "FLOAT")
    return "f.wav"


def shown(pinna, *words):
    done = pinna("show", *words, "--json")
    report = json.loads(done.stdout)
    cues = {one["name"]: (one["interaural_delay_us"], one["interaural_level_db"])
            for one in report["speakers"]}
    return cues, report["source"]["track_order"], done.stderr


def assert_cues(cues, names, expected=CUES):
    for name in names.split():
        assert cues[name][0] == pytest.approx(expected[name][0] * 1e6 / RATE, abs=10), name
        assert cues[name][1] == pytest.approx(expected[name][1], abs=0.3), name


@pytest.mark.parametrize("order", ["hesuvi", "true-stereo"])
def test_far_ears_that_hold_only_noise(pinna, order):
    pairs = clean_pairs()
    for seed, name in enumerate(["FL", "FR"]):
        far_ear(pairs, name)[:] = 1e-6 * np.random.default_rng(seed).standard_normal(TAPS)
    cues, taken, notes = shown(pinna, write(pairs, order))
    assert taken == order and not notes and cues["FL"][1] > 70 and cues["FR"][1] < -70
    assert_cues(cues, "FC SL SR BL BR" * (order == "hesuvi"))
    assert f"taken for {order}" in pinna("show", "f.wav").stdout


def test_a_blip_before_the_near_ear(pinna):
    pairs = clean_pairs()
    for name in "FL", "FR":
        far_ear(pairs, name)[75] = 0.2 * far_ear(pairs, name).max()
    cues, _, notes = shown(pinna, write(pairs, "true-stereo"))
    assert not notes
    assert_cues(cues, "FL FR")


def test_impulcifers_silent_tracks_are_passed_over(pinna):
    cues, taken, notes = shown(pinna, write(clean_pairs(), "impulcifer", spare=16))
    assert taken == "impulcifer" and not notes
    assert_cues(cues, "FL FR BL BR SL SR")


def spoil(pairs, random):
    for name, pair in pairs.items():
        far = far_ear(pairs, name)
        if name != "FC" and random.random() < 0.25:
            far[:] = 0
        if random.random() < 0.4:
            far[random.integers(40, 95)] = random.choice([-1, 1]) * random.uniform(0.05, 0.35) * (
                np.abs(far).max())
        for _ in range(random.integers(4)):
            pair[random.integers(2), random.integers(200, TAPS)] += random.uniform(-0.5, 0.5)
        pair += 10 ** random.uniform(-6, -2.7) * random.standard_normal(pair.shape)
        pair[0] *= 10 ** random.uniform(-0.1, 0.1)


@pytest.mark.parametrize("seeds", [range(6), pytest.param(range(6, 40), marks=pytest.mark.slow)])
@pytest.mark.parametrize("order", ORDERS)
def test_no_spoilt_set_is_misread_without_a_note(pinna, order, seeds):
    """Each also comes with its ears swapped, which is to be put right or noted."""
    wrong = 0
    for seed in seeds:
        pairs = clean_pairs()
        spoil(pairs, np.random.default_rng(seed))
        swapped = seed % 3 == 2
        write({name: pair[::-1] if swapped else pair for name, pair in pairs.items()}, order)
        notes = pinna("export", "f.wav", "--raw", "--as", "matrix", "-o", "read.wav").stderr
        known = pinna.matrix("f.wav", "--raw", "--map", order,
                             "--sides", "swap" if swapped else "keep")
        if not np.array_equal(support.read_matrix("read.wav"), known):
            wrong += 1
            assert "--map" in notes or "--sides" in notes, seed
    print(f"{order}: {wrong} of {len(seeds)} misread, each with a note")
    assert wrong <= len(seeds) // 6


def room(reflections):
    """Four directions. At the sides a late reflection is the far ear's strongest sound."""
    pairs = np.array([pair_of(lead, db) for lead, db in [(0, 0), (33, 18), (0, 0), (-33, -18)]])
    pairs[1, 1, 950] = pairs[3, 0, 950] = 0.25 * reflections
    pairs[::2, :, 700] = 0.1 * reflections
    return support.write_sofa("room.sofa", pairs, support.ring([0, 90, 180, 270]))


def test_speakers_between_a_rooms_directions_go_by_the_direct_sound(pinna):
    expected = shown(pinna, room(False), "--raw")[0]
    cues, _, notes = shown(pinna, room(True), "--raw")
    assert not notes and 200 < cues["FL"][0] < 260 and 500 < cues["SL"][0] < 560
    for name in "FL", "FR", "SL", "SR":
        assert cues[name] == pytest.approx(expected[name], abs=0.5)


def test_an_implausible_place_gets_a_note(pinna):
    pairs = [pair_of(round(30 * side), 12 * side) for side in np.sin(np.radians(range(0, 360, 30)))]
    pairs[1] = pairs[1][::-1]
    support.write_sofa("head.sofa", np.array(pairs), support.ring(range(0, 360, 30)))
    assert "one ear only: FL;" in shown(pinna, "head.sofa", "--raw")[2]


def test_one_direction_is_no_head(pinna):
    support.write_sofa("one.sofa", support.random_responses(16, 32), support.ring([0] * 16))
    assert "all its 16 measurements have one direction" in pinna.error("show", "one.sofa")
