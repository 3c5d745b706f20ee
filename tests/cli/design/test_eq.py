# SPDX-License-Identifier: GPL-2.0-or-later
"""Headphone corrections against the Audio EQ Cookbook's formulae, in double precision."""

import os
import pathlib
import re

import numpy as np
import pytest
import scipy.signal
import soundfile

from support import FIXTURES, db, read_matrix, slow, write_matrix

HZ = np.geomspace(20, 20000, 1500)
PEAK = "Filter: ON PK Fc 1000 Hz Gain -4.5 dB Q 1.5"
TEXTS = {
    "parametric": f"Preamp: -2.5 dB\n{PEAK}\nFilter 2: ON HSC Fc 9000.5 Hz Gain 3 dB Q 0.7\n",
    "graphic": "GraphicEQ: 100 -1.5; 1000.5 2.5; 8000 -3\n",
    "table": "frequency,raw,equalization\n100,7.5,-1.5\n1000.5,1,2.5\n8000,2,-3\n",
}


def cookbook(kind, hz, gain=0, q=None, slope=None, octaves=None, rate=48000):
    a, w = 10 ** (gain / 40), 2 * np.pi * hz / rate
    c, s = np.cos(w), np.sin(w)
    if slope:
        alpha = s / 2 * np.sqrt((a + 1 / a) * (1 / slope - 1) + 2)
    else:
        alpha = s * np.sinh(np.log(2) / 2 * octaves * w / s) if octaves else s / 2 / q
    poles, r, p, m = [1 + alpha, -2 * c, 1 - alpha], 2 * np.sqrt(a) * alpha, a + 1, a - 1
    top, bottom = {
        "PK": ([1 + alpha * a, -2 * c, 1 - alpha * a], [1 + alpha / a, -2 * c, 1 - alpha / a]),
        "LP": (np.array([1, 2, 1]) * (1 - c) / 2, poles),
        "HP": (np.array([1, -2, 1]) * (1 + c) / 2, poles),
        "BP": ([alpha, 0, -alpha], poles),
        "NO": ([1, -2 * c, 1], poles),
        "LS": (a * np.array([p - m * c + r, 2 * (m - p * c), p - m * c - r]),
               [p + m * c + r, -2 * (m + p * c), p + m * c - r]),
        "HS": (a * np.array([p + m * c + r, -2 * (m + p * c), p + m * c - r]),
               [p - m * c + r, 2 * (m - p * c), p - m * c - r]),
    }[kind]
    return db(scipy.signal.freqz(top, bottom, HZ, fs=rate)[1])


def corner(kind, hz, gain, q=None, slope=None, rate=48000):
    a = 10 ** (gain / 40)
    slope = slope or 1 / ((1 / q**2 - 2) / (a + 1 / a) + 1)
    shift = 10 ** (abs(gain) / 80 / slope)
    return cookbook(kind, hz * shift if kind == "LS" else hz / shift, gain, slope=slope, rate=rate)


def curve(hz, gain):
    return np.interp(np.log(HZ), np.log(hz), gain)


def gain_db(taps, rate=48000):
    return db(np.polyval(taps[::-1], np.exp(-2j * np.pi * HZ / rate)))


def miss(taps, wanted, rate=48000):
    """The worst error in dB, down to 60 dB under the peak."""
    return np.abs(gain_db(taps, rate) - wanted)[wanted > wanted.max() - 60].max()


def write(text, name="eq.txt", encoding="utf-8"):
    pathlib.Path(name).parent.mkdir(exist_ok=True)
    pathlib.Path(name).write_bytes(text.encode(encoding))
    return name


def export(*files, rate=48000):
    """The command that gives the correction alone, after a wire to each ear."""
    wire = write_matrix("wire.wav", np.ones((1, 2, 1)), ["FC"], rate)
    return ["export", wire, "--raw", "--rate", rate, "--as", "matrix", "-o", "out.wav",
            *(word for file in files for word in ("--eq", file))]


def ears(pinna, *files, rate=48000, says="", **options):
    assert says in pinna(*export(*files, rate=rate), **options).stderr
    return read_matrix("out.wav")[0]


@pytest.mark.parametrize("line, wanted", [
    ("PK Fc 40 Hz Gain 9 dB Q 8", cookbook("PK", 40, 9, 8)),
    ("PEQ Fc 9000 Hz Gain -6 dB BW Oct 0.5", cookbook("PK", 9000, -6, octaves=0.5)),
    ("Modal Fc 100H z Gain 3,0 dB Q 5,41 T60 target 100 ms", cookbook("PK", 100, 3, 5.41)),
    ("PK Fc 1\u00a0275 Hz Gain \u22125 dB Q 2", cookbook("PK", 1275, -5, 2)),
    ("LP Fc 8.000 Hz", cookbook("LP", 8000, q=0.5**0.5)),
    ("LPQ Fc 10,000 Hz Q 0,400", cookbook("LP", 10000, q=0.4)),
    ("HP Fc 30 Hz", cookbook("HP", 30, q=0.5**0.5)),
    ("HPQ Fc 80 Hz Q 2", cookbook("HP", 80, q=2)),
    ("BP Fc 1000 Hz", cookbook("BP", 1000, q=0.5**0.5)),
    ("NO Fc 800 Hz", cookbook("NO", 800, q=30)),
    ("AP Fc 900 Hz Q 0.707", 0 * HZ),
    ("LS Fc 300 Hz Gain 5 dB", cookbook("LS", 300, 5, slope=0.9)),
    ("LS 6dB Fc 50 Hz Gain 7.2 dB", corner("LS", 50, 7.2, slope=0.5)),
    ("HS Fc 10000 Hz Gain -6.4 dB Q 0.66", corner("HS", 10000, -6.4, q=0.66)),
    ("LSC Fc 105 Hz Gain 6.4 dB Q 0.7", cookbook("LS", 105, 6.4, 0.7)),
    ("HSC 9 dB Fc 4000 Hz Gain 4 dB", cookbook("HS", 4000, 4, slope=0.75)),
], ids=lambda value: value if isinstance(value, str) else "")
def test_filter_types(pinna, line, wanted):
    left, right = ears(pinna, write(f"Filter 1: ON {line}\nFilter 2: OFF PK\nFilter 3: ON None"))
    assert miss(left, wanted) < 0.1 and np.array_equal(left, right)


def test_no_more_taps_than_needed(pinna):
    taps = ears(pinna, write("Filter: ON PK Fc 60 Hz Gain 6 dB Q 4"))[0]
    assert miss(taps[:len(taps) * 9 // 10], cookbook("PK", 60, 6, 4)) > 0.1
    assert ears(pinna, write("Preamp: -20 dB")) == pytest.approx(np.full((2, 1), 0.1))


@pytest.mark.parametrize("rate", [44100, 48000, *slow(96000)])
def test_graphic(pinna, rate):
    hz, gain = 20 * 2 ** (np.arange(31) / 3), np.random.default_rng(1).uniform(-6, 6, 31)
    text = "GraphicEQ: " + "; ".join(f"{f:.4f} {g:.4f}" for f, g in zip(hz, gain))
    assert miss(ears(pinna, write(text), rate=rate)[0], curve(hz, gain), rate) < 0.3


def test_text_has_minimum_phase(pinna):
    taps = ears(pinna, write("GraphicEQ: 2000 -6; 5000 4; 9000 -3\n" + PEAK))[0]
    assert np.abs(np.roots(taps)).max() < 1


def test_channels_includes_and_several_files(pinna):
    write(f"{PEAK}\nChannel: R\nPreamp: -1 dB", "Sub Folder/Inner.txt")
    soundfile.write("Sub Folder/Half.wav", [0.5, 0], 44100, "FLOAT")
    write("Channel: L\nInclude: sub folder\\INNER.TXT\nPreamp: -2 dB\nChannel: LFE\n"
          "Preamp: 9 dB\nChannel: 2 C\nConvolution: .\\SUB FOLDER\\half.wav")
    left, right = ears(pinna, "eq.txt", write("Preamp: -3 dB", "more.txt"), says="channel LFE")
    assert miss(left, cookbook("PK", 1000, -4.5, 1.5) - 5) < 0.1
    assert miss(right, 0 * HZ - 4 + db(0.5)) < 0.1


@pytest.mark.parametrize("rate", [44100, 96000])
def test_linear_phase_wav_keeps_its_gain_and_loses_its_delay(pinna, rate):
    tracks = [scipy.signal.firwin2(1023, [0, 0.1, 0.3, 1], gains)
              for gains in ([1, 2, 0.5, 1], [0.3, 0.3, 1, 0.5])]
    soundfile.write("eq.wav", np.transpose(tracks), 48000, "FLOAT")
    for taps, track in zip(ears(pinna, "eq.wav", rate=rate, says="11 ms"), tracks):
        assert miss(taps, gain_db(track), rate) < 0.1 and np.abs(taps).argmax() < 4


def test_filters_past_half_the_rate(pinna):
    write("Filter: ON PK Fc 24000 Hz Gain 6 dB Q 1\nFilter: ON LSC Fc 30000 Hz Gain -3 dB Q 1")
    assert miss(ears(pinna, "eq.txt", says="left out")[0], 0 * HZ - 3) < 0.001


@pytest.mark.parametrize("form", ["parametric", *slow("graphic", "table")])
def test_dialects_read_the_same(pinna, form):
    text = TEXTS[form]
    clean, titled = ears(pinna, write(text)), "H\u00f6rer \u2013 2024, mine\n\n" + text
    commas = text.replace(",", ";").replace(".", ",")
    for other, encoding in [
            (text, "utf-8-sig"), (text, "utf-16"), (text, "utf-16-le"), (titled, "utf-16-be"),
            (titled, "cp1252"), ("\u041c\u043e\u0439\n" + text, "cp1251"), (commas, "ascii"),
            (text.replace("\n", "\r\n\r\n"), "ascii"), (text.replace("\n", "\r"), "ascii"),
            (text.upper(), "ascii"), (text.lower(), "ascii"), (text.replace(",", "\t"), "ascii"),
            (text.replace(",", " ").replace(".", ","), "ascii")]:
        assert np.array_equal(ears(pinna, write(other, encoding=encoding)), clean), other
    german = {**os.environ, "LC_ALL": "de_DE.UTF-8"}
    assert np.array_equal(ears(pinna, write(text), env=german), clean)


@pytest.mark.parametrize("text, cause", [
    *((f"{PEAK}\r\n\r\n{line}", "line 3: ") for line in [
        "Copy: L=R", "Delay: 5 ms", "If: sampleRate == 48000", "Premp: -3 dB",
        "Preamp -3 dB", "Preamp: nan dB", "Preamp: 1e999 dB", "Preamp: 200 dB", "Filter 2",
        "Filter: ON IIR Order 1 Coefficients 1 0 1 0", "Filter: ON PK Fc 100 Hz Gain 3",
        "Filter: ON PK Fc 100 Hz Gain 3 dB Q -1", "Filter: ON LP Fc 100 Hz Order 4",
        "GraphicEQ: 20 1; 30", "Channel: middle", "Channel:", "Include: absent.txt",
        "Include: C:\\eq.txt", "Convolution: wire.txt"]),
    ("Include: EQ.txt", "loop"),
    ("", "empty"),
    ("Dear diary", "no correction"),
    ("\0\1\2\0\0\0\0\xff" * 9, "not text"),
    ("#" * (5 << 20), "limit"),
    ("Preamp: 0 dB\n" * 513, "limit"),
    ("Preamp: 11 dB\nPreamp: 11 dB", "boosts by 22.0 dB"),
    ("Filter: ON PK Fc 5 Hz Gain 40 dB Q 2", "boosts"),
    ("Filter: ON LSC Fc 900 Hz Gain 60 dB Q 1\n" * 40, "boosts"),
    ("Preamp: -100 dB", "silent"),
    ("Filter: ON LP Fc 20 Hz", "over its middle"),
    ("Filter: ON HP Fc 30000 Hz", "passes nothing"),
    ("* REW\n* Freq(Hz) SPL(dB) Phase(degrees)\n20.0 75.1 3\n40.0 76 4", "is a measurement"),
    ("frequency,raw\n20,1\n40,2", "is a measurement"),
    ("20 1\n40 2", "may be a measurement"),
    (TEXTS["table"].replace("100,", "n/a,"), "line 2: "),
    (TEXTS["table"] + "#DIV/0!,1,1", "line 5: "),
    (TEXTS["table"] + "9000,1", "line 5: "),
    (TEXTS["table"] + "9000,1,inf", "line 5: "),
    (TEXTS["table"] + "10.000,1,1", "line 5: "),
], ids=lambda value: ascii(value[-24:]))
def test_bad_text(pinna, text, cause):
    line = pinna.error(*export(write(text)))
    assert "eq.txt: " in line and cause in line


def test_includes_that_multiply(pinna):
    for level in range(30):
        write(f"Include: {level + 1}.txt\n" * 2, f"{level}.txt")
    write("# nothing", "30.txt")
    assert "limit of 64" in pinna.error(*export("0.txt"))


@pytest.mark.parametrize("samples, cause", [
    ([0.0] * 9, "silent"), ([1, np.nan], "finite"), ([100.0], "boosts"), ([], "empty"),
    (np.ones((4, 3)), "3 tracks"), (np.ones(2**18 + 1), "limit")])
def test_bad_wav(pinna, samples, cause):
    soundfile.write("eq.wav", samples, 48000, "FLOAT")
    line = pinna.error(*export("eq.wav"))
    assert "eq.wav: " in line and cause in line


def test_profile_keeps_replaces_and_drops_its_correction(pinna):
    soundfile.write("eq.wav", [[0.5, 0.4], [0.1, -0.2]], 44100, "FLOAT")
    write(TEXTS["parametric"] + "Channel: R\nFilter: ON NO Fc 5000 Hz BW Oct 1\n"
          + TEXTS["graphic"])
    both, other = ["--eq", "eq.txt", "--eq", "eq.wav"], ["--eq", write(PEAK, "other.txt")]
    source = FIXTURES / "profile-v1.pinna"
    pinna("design", source, *both, "-o", "p.pinna")
    for given, same in (([], both), (other, other), (["--eq", "none"], [])):
        assert np.array_equal(pinna.matrix("p.pinna", *given, "--rate", 96000),
                              pinna.matrix(source, *same, "--rate", 96000))


def test_stored_fixture(pinna):
    left, right = pinna.matrix(FIXTURES / "profile-eq-v1.pinna")[0]
    plain = pinna.matrix(FIXTURES / "profile-v1.pinna")[0]
    assert miss(left, gain_db(plain[0]) - 3 + cookbook("PK", 1000, -4.5, 1.5)) < 0.1
    assert miss(right, gain_db(plain[1]) - 3 + curve([100, 8000], [2, -2]) + db(0.5)) < 0.3


def published_filters(path, rate):
    text = path.read_text("latin-1").replace("\xa0", "").replace(",", ".")
    total = sum(map(float, re.findall(r"Preamp: (\S+)", text)))
    for kind, *values in re.findall(r"ON +(\w+) +Fc +(\S+) Hz +Gain +(\S+) dB +Q +(\S+)", text):
        make = corner if kind in ("LS", "HS") else cookbook
        total = total + make(kind[:2], *map(float, values), rate=rate)
    return total


@pytest.mark.parametrize("rate", [*slow(44100, 96000), 48000])
def test_published_corrections(pinna, real_data, rate):
    folder = real_data / "eq"

    def check(path, wanted, limit):
        for taps in ears(pinna, path, rate=rate):
            assert miss(taps, wanted, rate) < limit, path

    for path in [*folder.glob("*ParametricEQ.txt"), *folder.glob("genelec*")]:
        check(path, published_filters(path, rate), 0.1)
    check(folder / "config.txt", published_filters(folder / "example.txt", rate) - 6, 0.1)
    path, = folder.glob("*GraphicEQ.txt")
    points = np.array(re.findall(r"(\d+) (-?[\d.]+)", path.read_text()), float)
    check(path, curve(*points.T), 0.3)
    path, = folder.glob("*.csv")
    table = np.genfromtxt(path, delimiter=",", names=True)
    check(path, curve(table["frequency"], table["equalization"]), 0.3)
    path = real_data / "filters" / "hpComp_HD600_1Filter.wav"
    tracks, own_rate = soundfile.read(path)
    for taps, track in zip(ears(pinna, path, rate=rate), tracks.T):
        assert miss(taps, gain_db(track, own_rate), rate) < 0.1


def test_stock_multichannel_file(pinna, real_data):
    demo = (cookbook("PK", 50, -10, 2.5) + cookbook("PK", 100, 3, 5.41)
            + cookbook("LP", 8000, q=0.5**0.5) + cookbook("HP", 30, q=0.5**0.5)
            + cookbook("LP", 10000, q=0.4) + cookbook("HP", 20, q=0.5)
            + cookbook("LS", 300, 5, slope=0.9) + cookbook("HS", 1000, -3, slope=0.9)
            + corner("LS", 2000, -5, slope=1) + corner("HS", 500, 5, slope=1)
            + corner("LS", 50, 7.2, slope=0.5) + corner("HS", 12000, 10, slope=0.5)
            + cookbook("NO", 800, q=30))
    left, right = ears(pinna, real_data / "eq" / "multichannel.txt", says="channel C")
    assert miss(left, demo - 11) < 0.1
    assert miss(right, published_filters(real_data / "eq" / "example.txt", 48000) - 6) < 0.1
    assert miss(ears(pinna, real_data / "eq" / "demo.txt")[0], demo) < 0.1
