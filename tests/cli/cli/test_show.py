# SPDX-License-Identifier: GPL-2.0-or-later
"""pinna show: its figures and its pictures."""

import json
import os
import pathlib
import struct
import xml.etree.ElementTree

import numpy as np
import pytest

from support import (LAYOUTS, SEVEN_AND_SURROUNDS, db, interaural, random_responses, response,
                     ring, write_matrix, write_sofa)


def show(pinna, *args):
    return json.loads(pinna("show", "--json", *args).stdout)


def test_figures_of_a_known_matrix(pinna):
    matrix = np.zeros((3, 2, 480))
    matrix[0, 0, 48], matrix[0, 1, 60] = 0.5, 0.25
    matrix[1, 0, 120], matrix[1, 1, 96] = 0.1, 0.4
    write_matrix("m.wav", matrix, ["FL", "FR", "FC"])
    report = show(pinna, "m.wav")
    assert (report["layout"], report["taps"], report["length_ms"]) == ("custom", 480, 10)
    assert report["peak_gain_db"] == pytest.approx(db(0.5), abs=0.01)
    assert report["worst_case_gain_db"] == pytest.approx(db(0.65), abs=0.01)
    keys = ["gain_db", "peak_gain_db", "arrival_ms", "interaural_delay_us", "interaural_level_db"]
    left, right, silent = ([speaker[key] for key in keys] for speaker in report["speakers"])
    assert left == pytest.approx([db(np.hypot(.5, .25) / 2**.5), db(.5), 1, 250, db(2)], abs=0.01)
    assert right == pytest.approx([db(np.hypot(.1, .4) / 2**.5), db(.4), 2, -500, -db(4)], abs=0.01)
    assert silent == [None] * 5
    lines = [line.split() for line in pinna("show", "m.wav", "--plot", "m.png").stdout.splitlines()]
    assert ["-8.1", "-6.0", "1.00", "250", "6.0"] in [line[-5:] for line in lines]


def test_figures_agree_with_the_exported_filter(pinna):
    report, matrix = show(pinna, "game"), pinna.matrix("game")
    assert [speaker["name"] for speaker in report["speakers"]] == list(LAYOUTS["7.1"])
    assert report["taps"] == matrix.shape[-1]
    for speaker, pair in zip(report["speakers"], matrix):
        peak = db(response(pair, 48000, np.arange(0, 24000, 20))).max()
        assert speaker["peak_gain_db"] == pytest.approx(peak, abs=0.1)
        if speaker["name"] != "LFE":
            assert speaker["azimuth_deg"] == LAYOUTS["7.1"][speaker["name"]]
            assert speaker["interaural_delay_us"] == pytest.approx(interaural(*pair, 48000)[0],
                                                                   abs=15)


def test_options_in_effect(pinna):
    pathlib.Path("cans.txt").write_text("Filter 1: ON PK Fc 1000 Hz Gain -3 dB Q 1\n")
    report = show(pinna, "--angles", "FL=45:10", "--eq", "cans.txt", "--rate", 44100)
    assert (report["options"]["room"], report["options"]["equalise"]) == ("studio", "on")
    assert (report["rate_hz"], report["eq"]) == (44100, ["cans.txt"])
    assert [report["speakers"][0][key] for key in ("azimuth_deg", "elevation_deg")] == [45, 10]
    raw = show(pinna, "--raw")["options"]
    assert (raw["room"], raw["equalise"], raw["raw"]) == ("none", "off", True)


def test_png(pinna):
    pinna("show", "music", "--plot", "a.PNG", "--rate", 8000)
    picture = pathlib.Path("a.PNG").read_bytes()
    assert picture[:4] == b"\x89PNG" and struct.unpack(">II", picture[16:24]) == (1800, 1170)
    pinna("show", "music", "--plot", "b.png", "--rate", 8000, "--angles", "FL=60")
    assert pathlib.Path("b.png").read_bytes() != picture


def test_text_stays_text(pinna):
    title, name = "</svg><script>&%n\x1b[2J tête \ufffe" + "W" * 300, "<b>\n\udcff.sofa"
    write_sofa("head.sofa", random_responses(9, 64), ring(SEVEN_AND_SURROUNDS), Title=title,
               License="CC0 <&>")
    os.rename("head.sofa", name)
    text = pinna("show", name, "--raw", "--plot", "out.svg").stdout
    assert "</svg><script>&%n?[2J tête" in text and "Licence:   CC0 <&>\n" in text
    assert show(pinna, name, "--raw")["name"] == "<b> ?.sofa"
    tags = {node.tag.split("}")[1] for node in xml.etree.ElementTree.parse("out.svg").iter()}
    assert "path" in tags and not tags & {"script", "b", "image"}


def test_a_failure_loses_nothing(pinna):
    source = pathlib.Path(write_matrix("m.wav", random_responses(2, 8), ["FL", "FR"]))
    before = source.read_bytes()
    source = source.rename("m.png")
    assert "also an input" in pinna.error("show", source, "--plot", source)
    assert "no/a.png" in pinna.error("show", source, "--plot", "no/a.png")
    pinna.error("show", "missing", "--plot", source)
    assert source.read_bytes() == before and os.listdir() == ["m.png"]
