# SPDX-License-Identifier: GPL-2.0-or-later
"""A head from a headphone measurement, and the score."""

import json
import re

import numpy as np
import pytest
import scipy.signal
import soundfile

from people import SURROUND, Reference, head, read_head, write_headphones, write_person
from support import (SEVEN_AND_SURROUNDS, Pinna, db, interaural, nearest, read_sofa, response,
                     ring, write_sofa)

DOME = np.vstack([ring([*SEVEN_AND_SURROUNDS, 60, 300]), ring([0, 90, 180, 270], 45)])


@pytest.fixture(scope="module")
def mixed(tmp_path_factory):
    """Twelve people at three rates and on three grids, whose dips run from 6 to 8.2 kHz."""
    folder = tmp_path_factory.mktemp("mixed")
    for i in range(12):
        write_person(folder, f"s{i}", 6000 + 200 * i, [48000, 44100, 96000][i % 3],
                     [DOME, ring(range(5, 360, 15)), ring(range(0, 360, 20))][i // 2 % 3])
    Pinna()("db", "import", folder / "e.db", folder)
    return folder / "e.db"


def match(pinna, database, *args):
    return pinna("match", "--db", database, "-o", "p.pinna", *args)


@pytest.mark.parametrize("method", ["regression", "bands"])
def test_rates_and_grids_mix(pinna, mixed, method):
    result = match(pinna, mixed, write_headphones("me.wav", 7630), "--method", method, "--raw")
    assert result.stderr == "" and "15 directions" in result.stdout
    assert method == "regression" or result.stdout.count("4-15 kHz from s8 ") == 2
    made = pinna.matrix("p.pinna")[[0, 1, 2, 4, 5]]
    reference = Reference(48000)
    truth, average = (reference.levels(head(hz, ring(SURROUND))) for hz in (7630, 7100))
    assert reference.error(reference.levels(made), truth) < 0.6 * reference.error(average, truth)
    for pair, real in zip(made, head(7630, ring(SURROUND))):
        assert np.allclose(interaural(*pair, 48000), interaural(*real, 48000), atol=[25, 1])


def test_the_preset_is_sound_and_keeps_its_reflections(pinna):
    echoing = np.pad(head(7000, DOME), [(0, 0), (0, 0), (0, 900)])
    echoing += np.roll(echoing, 800, -1) / 5
    for name, hz in [("lopsided", 8000), ("echoing", 7000)]:
        sofa, _ = write_person("in", name, hz)
        write_sofa(sofa, echoing if hz == 7000 else head(hz, DOME) * [[1], [0.6]], DOME)
    pinna("db", "import", "e.db", "in")
    result = match(pinna, "e.db", "in/lopsided_headphones.wav", "--raw")
    assert re.search("Preset +echoing", result.stdout) and "fewer than 10" in result.stderr
    assert np.allclose(read_head("p.pinna")[..., 648:-48], echoing[..., 600:], atol=1e-7)


def test_a_piped_profile_has_no_report_in_it(pinna, mixed):
    words = ["match", "--db", mixed, write_headphones("me.wav", 7630), "--raw", "-o"]
    piped = pinna(*words, "/dev/stdout", text=False)
    pinna(*words, "p.pinna")
    with open("p.pinna", "rb") as file:
        assert piped.stdout == file.read() and b"Method" in piped.stderr


def test_the_profile_is_whole(pinna, mixed):
    """It divides by the headphones, has a room, and takes any design option."""
    match(pinna, mixed, write_headphones("me.wav", 7000), "--angles", "front=45", "--swing",
          "twist")
    shown = pinna("show", "p.pinna").stdout
    assert all(word in shown for word in ["--room studio", "front=45", "twist", "me.wav"])
    gains = [db(response(pinna.matrix("p.pinna", "--room", "none", "--equalise", "off",
                                      "--swing", "off", *more)[2], 48000, [1000, 7000]))
             for more in ([], ["--headphones", "none"])]
    assert np.all(np.diff(gains[0] - gains[1]) > 3)


def spoil(path, kind, hz):
    samples, rate = soundfile.read(path)
    samples = np.pad(samples, [(0, 2000), (0, 0)])
    samples[:, 0] = scipy.signal.lfilter(*scipy.signal.butter(2, hz, kind, fs=rate), samples[:, 0])
    soundfile.write("me.wav", samples, rate, "FLOAT")
    return "me.wav"


@pytest.mark.parametrize("kind, hz, warning", [("highpass", 250, "check the seal"),
                                               ("lowpass", 5000, "unlike any")])
def test_an_odd_measurement_gets_a_warning(pinna, mixed, kind, hz, warning):
    notes = match(pinna, mixed, spoil(write_headphones("me.wav", 7000), kind, hz), "--raw").stderr
    assert notes.count("\n") == 1 and warning in notes and "me.wav: the left ear" in notes


class Hutubs:
    """The real people, with each right ear mirrored: [person, ear, ...]."""

    def __init__(self, folder):
        self.names = sorted(path.name.split("_")[0] for path in folder.glob("*.sofa"))
        self.reference, self.heads, worn = Reference(44100), [], []
        for name in self.names:
            responses, self.positions, *_ = read_sofa(folder / f"{name}_HRIRs_measured.sofa")
            self.heads.append(responses)
            worn.append(soundfile.read(folder / f"{name}_headphones.wav")[0].T)
        self.worn = self.reference.levels(np.array(worn))
        self.heard = np.array([self.levels(responses) for responses in self.heads])

    def levels(self, responses):
        return self.reference.levels(np.array([
            [responses[nearest(self.positions, sign * azimuth)[0], ear] for azimuth in SURROUND]
            for ear, sign in enumerate([1, -1])]))

    def predict(self, method, person):
        others = [np.concatenate(np.delete(data, person, 0)) for data in (self.worn, self.heard)]
        return np.array([method(own, *others) for own in self.worn[person]])


@pytest.fixture(scope="module")
def hutubs(real_data, tmp_path_factory):
    data = Hutubs(real_data / "hutubs")
    data.path = tmp_path_factory.mktemp("hutubs") / "e.db"
    assert Pinna()("db", "import", data.path, real_data / "hutubs").stderr == ""
    return data


@pytest.mark.slow
def test_score_on_hutubs(pinna, hutubs):
    score = json.loads(pinna("db", "score", hutubs.path, "--json").stdout)["error_db"]
    reference, count = hutubs.reference, len(hutubs.names)
    apart = np.array([[reference.error(a, b) for a in hutubs.heard] for b in hutubs.heard])
    typical = (apart.sum(1) - apart + np.diag([np.inf] * count)).argmin(1)
    expected = {"random": apart.sum() / count / (count - 1),
                "typical": apart[range(count), typical].mean()}
    for key, method in [("bands", reference.bands), ("regression", reference.regression),
                        ("mean", lambda own, worn, heard: heard.mean(0))]:
        expected[key] = np.mean([reference.error(hutubs.predict(method, i), hutubs.heard[i])
                                 for i in range(count)])
    print({key: (round(score[key], 2), round(expected[key], 2)) for key in score})
    assert score == pytest.approx(expected, abs=0.1)
    assert score["bands"] < score["random"]
    assert score["regression"] <= 2.9 and score["regression"] < min(score["mean"], score["bands"])


def test_score_is_a_table(pinna, mixed):
    rows = re.findall(r"^(.*\S) +\d+\.\d\d$", pinna("db", "score", mixed).stdout, re.M)
    assert rows == ["A random other person", "Band matching", "The most typical person",
                    "The database mean", "Regression"]


@pytest.mark.parametrize("method", ["regression", "bands"])
@pytest.mark.slow
def test_a_stranger_to_hutubs(pinna, real_data, hutubs, method):
    """Magnitudes against the reference; delays and levels against those of real people."""
    with open("e.db", "wb") as copy:
        copy.write(hutubs.path.read_bytes())
    pinna("db", "remove", "e.db", "pp2")
    result = match(pinna, "e.db", real_data / "hutubs/pp2_headphones.wav", "--method", method,
                   "--raw")
    assert result.stderr == ""
    made, reference = read_head("p.pinna"), hutubs.reference
    assert len(made) == 440
    expected = hutubs.predict(getattr(reference, method), hutubs.names.index("pp2"))
    error = reference.error(hutubs.levels(made), expected)
    print(f"{error:.2f} dB from the reference")
    assert error < 0.6

    preset = hutubs.heads[hutubs.names.index(re.search(r"Preset +(\w+)", result.stdout)[1])]
    for azimuth in SURROUND + [90, -90, 150, -150]:
        index = nearest(hutubs.positions, azimuth)[0]
        lead_us, level_db = interaural(*made[index], 44100)
        real = np.array([interaural(*one[index], 44100) for one in hutubs.heads])
        print(azimuth, round(lead_us), round(level_db, 1), real.min(0), real.max(0))
        assert abs(lead_us - interaural(*preset[index], 44100)[0]) < 25
        assert real[:, 1].min() - 1 < level_db < real[:, 1].max() + 1
