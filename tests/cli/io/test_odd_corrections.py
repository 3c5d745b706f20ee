# SPDX-License-Identifier: GPL-2.0-or-later
"""What squig.link, REW, Equalizer APO and EasyEffects export, and tables for two ears."""

import json
import pathlib

import numpy as np
import pytest

import support

HZ = [30, 100, 298, 1000, 10000]
FLAT = [0] * 5
PEAK = "Filter: ON PK Fc 1000 Hz Gain 3 dB Q 1\n"
PEAK_DB = support.peak_filter(1000, 3, 1)[1](HZ)
SHELF = "Fc 120.0 Hz Gain 5.00 dB Q 0.700"


@pytest.fixture
def correct(pinna):
    """Gives each ear's gains in dB, and the notes."""
    support.write_matrix("unit.wav", np.eye(2)[..., None], ["FL", "FR"])

    def run(text, *words, option="--eq", hz=HZ):
        pathlib.Path("eq.txt").write_text(text)
        done = pinna("export", "unit.wav", option, "eq.txt", *words, "--as=matrix", "-o", "m.wav")
        paths = support.read_matrix("m.wav")[[0, 1], [0, 1]]
        return support.db(support.response(paths, 48000, hz)), done.stderr
    return run


def refusal(pinna, text, *words):
    pathlib.Path("eq.txt").write_text(text)
    return pinna.error("design", "--raw", "--eq", "eq.txt", *words, "-o", "p.pinna")


@pytest.mark.parametrize("lines, expected", [
    ([f"LSQ {SHELF}", "HSQ Fc 8000 Hz Gain -4 dB Q 0.7"], [4.97, 3.33, 0.15, 0, -3]),
    ([f"LS Q     {SHELF}"], [4.97, 3.33, 0.15, 0, 0]),
    (["HP Q     Fc   45.00 Hz  Q  0.700"], [-8, -0.21, 0, 0, 0]),
    (["HP1      Fc   45.00 Hz"], -10 * np.log10(1 + (45 / np.array(HZ)) ** 2)),
    (["LP1 Fc 1000 Hz"], [0, -0.04, -0.37, -3.01, -21.4]),
    (["Notch Q  Fc 400.0 Hz Q 1.000", "All pass  Fc 900.0 Hz Q 0.700"], [0, -0.3, -5.79, -0.88, 0]),
    (["PK Fc 0 Hz Gain 0.0 dB Q 0.000", "PK Fc 1000 Hz Gain 3 dB Q 1"], PEAK_DB)])
def test_filters_as_they_are_exported(correct, lines, expected):
    gains, notes = correct("".join(f"Filter  1: ON  {line}\n" for line in lines))
    assert not notes and np.abs(gains - expected).max() < 0.12


def test_lines_that_equalizer_apo_tolerates(correct):
    assert np.abs(correct("GraphicEQ: \n" + PEAK)[0] - PEAK_DB).max() < 0.1
    shelf = "Filter: ON LS Fc 120 Hz Gain 5 dB"
    assert np.array_equal(correct(shelf + " BW Oct 1.5")[0], correct(shelf)[0])


def test_messages_name_the_cause(pinna, correct):
    gains, notes = correct("Filter 1: ON LS Fc 120 Hz Gain 9.0 dB Q 0.70\n" * 2)
    assert gains[0, 1] == pytest.approx(2 * 7.54, abs=0.1) and notes.count("older AutoEq") == 1
    assert "Q is missing" in refusal(pinna, "Filter 1: ON PK Fc 1000 Hz Gain 3 dB")
    assert "Gain is missing" in refusal(pinna, "Filter 1: ON PK Fc 1000 Hz Q 3")


DEVICES = ("Preamp: -1 dB\nDevice: Speakers Realtek\nDelay: 5 ms\nInclude: missing.txt\n"
           "Device: Headphones Example DAC; Kopfhörer\n" + PEAK + "Device: all\nPreamp: -2 dB\n")


@pytest.mark.parametrize("name", ["example dac", "Kopfhörer (2- USB Audio)"])
def test_a_device_is_chosen_by_name(correct, name):
    gains, notes = correct(DEVICES, "--eq-device", name)
    assert not notes and np.abs(gains - PEAK_DB + 3).max() < 0.1


def test_one_device_needs_no_name_and_several_do(pinna, correct):
    gains, notes = correct("Device: Example DAC\nPreamp: -3 dB\n" + PEAK)
    assert "'Example DAC'" in notes and np.abs(gains - PEAK_DB + 3).max() < 0.1
    two = f"Device: One DAC\n{PEAK}Device: Other DAC\n{PEAK}"
    for words in [], ["--eq-device", "dac"]:
        assert "'One DAC' and 'Other DAC'; name one" in refusal(pinna, two, *words)
    assert "'One DAC', 'Other DAC'" in refusal(pinna, two, "--eq-device", "third")


def preset(**plugins):
    return json.dumps({"output": plugins}, indent=4)


def test_presets_of_easyeffects(pinna, correct):
    bell = {"type": "Bell", "frequency": 1000.0, "gain": 3.0, "q": 1.0}
    gains, notes = correct(preset(equalizer={"left": {"band0": bell}}))
    assert not notes and np.abs(gains - PEAK_DB).max() < 0.1

    shelf = {"type": "Lo-shelf", "frequency": "120", "gain": "5", "q": "0.7", "mode": "RLC (BT)"}
    gains, notes = correct(preset(**{
        "plugins_order": ["equalizer#0", "limiter#0"], "limiter#0": {}, "reverb#0": {},
        "equalizer#0": {"input-gain": -2.0, "split-channels": True, "num-bands": 2,
                        "left": {"band0": bell, "band1": {**bell, "mute": True}, "band2": bell},
                        "right": {"band0": shelf, "band1": {"type": "Off"}}}}))
    assert np.abs(gains + 2 - [PEAK_DB, [4.97, 3.33, 0.15, 0, 0]]).max() < 0.12
    assert "not: limiter#0\n" in notes and "APO mode" in notes

    steep = {"left": {"band0": {**bell, "slope": "x2"}}}
    assert "export it for APO" in refusal(pinna, preset(equalizer=steep))
    assert "EasyEffects" in refusal(pinna, preset(limiter={}))
    assert "damaged JSON" in refusal(pinna, preset(equalizer=steep)[:-9])


@pytest.mark.parametrize("header, row", [
    ("frequency,equalization left,equalization right", "{hz},{left},{right}"),
    ("Correction (R);Correction (L);Freq", "{right};{left};{hz}"),
    ("frequency\tleft_equalization\tright_equalization", "{hz}\t{left}\t{right}"),
    ("Left,,Right,\nHz,correction,Hz,correction", "{hz},{left},{hz},{right}")])
def test_each_ear_gets_its_column(correct, header, row):
    rows = [row.format(hz=hz, left=db, right=-db) for hz, db in [(20, 3), (200, 3), (1000, 0)]]
    gains, notes = correct("\n".join([header, *rows]), hz=[100, 5000])
    assert not notes and np.abs(gains - [[3, 0], [-3, 0]]).max() < 0.15


@pytest.mark.parametrize("header, row", [("Left,,Right,\nHz,dB,Hz,dB", "{hz},{left},{hz},{right}"),
                                         ("Frequency,R,L", "{hz},{right},{left}")])
def test_each_cup_gets_its_column(correct, header, row):
    hz = np.geomspace(20, 20000, 60)
    bump = 6 * np.exp(-np.log2(hz / 3000) ** 2)
    rows = [row.format(hz=at, left=90 + db, right=90 - db) for at, db in zip(hz, bump)]
    gains, _ = correct("\n".join([header, *rows]), option="--headphones", hz=[300, 3000])
    assert np.diff(gains).ravel() == pytest.approx([-6, 6], abs=0.5)


def test_columns_that_are_not_used_get_a_note(correct):
    assert "further columns" in correct("frequency,correction 1,correction 2\n20,1,2\n900,0,0")[1]
