# SPDX-License-Identifier: GPL-2.0-or-later
"""pinna array: the model of a sphere, and the report on a fit."""

import json
import os
import pathlib

import netCDF4
import numpy as np
import pytest
import scipy.special

from support import (FIXTURES, cartesian, db, random_responses, read_sofa, response, ring,
                     write_matrix, write_sofa)

AROUND = ring(range(0, 360, 30))
PLACES = np.array([[30.5, -10, 1], [-120, 45.25, 1], [170, 0, 1]])


def receivers(path):
    with netCDF4.Dataset(path) as file:
        assert (file.SOFAConventions, file["ReceiverPosition"].Type) == ("GeneralFIR", "cartesian")
        return np.array(file["ReceiverPosition"][:, :, 0])


def rigid_sphere(ka, cosines):
    """The incident wave plus the scattered one, by scipy's Bessel functions."""
    n = np.arange(int(ka.max()) + 25)[:, None]
    j, dj, y, dy = (f(n, ka, derivative) for f in (scipy.special.spherical_jn,
                                                   scipy.special.spherical_yn)
                    for derivative in (False, True))
    with np.errstate(invalid="ignore"):  # Terms far past ka overflow, and are nothing.
        modes = np.nan_to_num((2 * n + 1) * 1j**n * (j - dj / (dj - 1j * dy) * (j - 1j * y)))
    return scipy.special.eval_legendre(n[:, 0], cosines[..., None]) @ modes


@pytest.mark.parametrize("radius, rate", [(8.75, 48000), (4.2, 16000), (1, 8000), (25, 96000)])
def test_sphere_is_rayleighs_series(pinna, radius, rate):
    pinna("array", "sphere", "--count", 5, "--radius", radius, "--rate", rate, "--step", 30,
          "-o", "a.sofa")
    taps, positions, stored_rate, _ = read_sofa("a.sofa")
    places = receivers("a.sofa")
    assert stored_rate == rate and np.allclose(np.linalg.norm(places, axis=1), radius / 100)
    hz = np.linspace(0.003, 0.4, 40) * rate
    cosines = cartesian(positions) / positions[:, 2:] @ places.T / (radius / 100)
    wanted = rigid_sphere(2 * np.pi * hz * radius / 100 / 343, cosines)
    delay = 36 + np.ceil(radius / 100 / 343 * rate)
    got = response(taps, rate, hz) * np.exp(2j * np.pi * hz / rate * delay)
    assert db(got - wanted).max() < -45
    assert db(taps[..., :4]).max() < -60 and db(taps[..., -4:]).max() < -60


@pytest.mark.parametrize("count", [3, 4, 19, 56, 64])
def test_count_is_even_and_symmetric(pinna, count):
    pinna("array", "sphere", "--count", count, "--horizontal", "--step", 45, "-o", "a.sofa")
    places = receivers("a.sofa") / 0.0875
    assert np.allclose((places * [1, -1, 1] @ places.T).max(1), 1)
    gaps = np.arccos(np.sort(places @ places.T)[:, -2])
    # The side of a square with a microphone's share of the surface.
    assert len(places) == count and gaps.min() > 0.8 * np.sqrt(4 * np.pi / count)
    assert np.allclose(read_sofa("a.sofa")[1][:, :2], ring(range(0, 360, 45))[:, :2])


def test_directions(pinna):
    pinna("array", "sphere", "--count", 3, "-o", "a.sofa")
    positions = read_sofa("a.sofa")[1]
    assert np.allclose(positions[positions[:, 1] == 0, 0], range(0, 360, 5))
    probes = np.random.default_rng(1).standard_normal((500, 3))
    probes /= np.linalg.norm(probes, axis=1, keepdims=True)
    assert (probes @ (cartesian(positions) / positions[:, 2:]).T).max(1).min() > np.cos(0.14)
    np.savetxt("waves.txt", PLACES[:, :2])
    pinna("array", "sphere", "--count", 3, "--directions", "waves.txt", "-o", "a.sofa")
    assert np.allclose(read_sofa("a.sofa")[1][:, :2] % 360, PLACES[:, :2] % 360, atol=1e-4)


@pytest.mark.parametrize("text, encoding", [
    ("30.5 -10\n-120 45.25 # behind\n\n170 0", "ascii"),
    ("30,5;\u221210\r\n-120;45,25\r\n170;0\r\n", "utf-16"),
    ("Mics 2\nName,EL (°),Azimuth (°),r\na,-10,30.5,4\nb,45.25,-120,4\nc,0,170,4\n", "cp1252"),
    ("\n".join("\t".join(map(str, row)) for row in 42 * cartesian(PLACES)), "utf-8-sig"),
])
def test_positions_in_any_form(pinna, text, encoding):
    pathlib.Path("m.txt").write_bytes(text.encode(encoding))
    pinna("array", "sphere", "m.txt", "--step", 45, "-o", "a.sofa")
    assert np.allclose(receivers("a.sofa"), 0.0875 * cartesian(PLACES))


@pytest.mark.parametrize("text, cause", [
    ("hello\n", "has no positions"),
    ("0 0\n90 0\n", "too few microphones"),
    ("0 0\n90 zero\n180 0\n", "line 2: is not a position"),
    ("0,0\n#N/A,0\n90,0\n180,0\n", "line 2: is not a position"),
    ("O 0\n45 0\n90 0\n180 0\n", "line 2: follows a line that is half"),
    ("0 0\n1 0 0\n180 0\n", "line 2: is not a position"),
    ("0 0\n0 120\n180 0\n", "line 2: its elevation"),
    ("0 0 4.2\n90 0 4.2\n180 0 4.2\n", "name the columns"),
    ("0 0\n" * 65, "limit of 64"),
])
def test_bad_positions(pinna, text, cause):
    pathlib.Path("m.txt").write_text(text)
    line = pinna.error("array", "sphere", "m.txt", "-o", "a.sofa")
    assert line.startswith("pinna: m.txt: ") and cause in line and os.listdir() == ["m.txt"]


def make_scene(pinna):
    """Four microphones on a sphere, and a head whose ears are two others on it."""
    np.savetxt("m.txt", [[100, 0], [-100, 0], [70, 0], [-70, 0], [130, 0], [-130, 0]])
    pinna("array", "sphere", "m.txt", "--horizontal", "--step", 30, "-o", "all.sofa")
    taps = read_sofa("all.sofa")[0]
    write_sofa("head.sofa", taps[:, :2], AROUND)
    write_sofa("a.sofa", taps[:, 2:], AROUND, SOFAConventions="GeneralFIR")
    return taps[:, :2], taps[:, 2:]


def design(pinna, *args):
    return pinna("array", "design", "a.sofa", "--head", "head.sofa", "-o", "p.pinna", *args).stdout


def played(pinna, profile, channels):
    """The filter as [input, ear, tap], from impulses through render."""
    impulses = np.zeros((channels, 4096, channels))
    impulses[:, 1024] = np.eye(channels) / 64
    heard = pinna.render(impulses.reshape(-1, channels), "--source", profile)
    return 64 * heard[:channels * 4096].reshape(channels, 4096, 2).transpose(0, 2, 1)


def test_report_is_true_of_what_plays(pinna):
    head, array = make_scene(pinna)
    report = json.loads(design(pinna, "--json", "--equalise", "off", "--room", "none"))
    assert (report["channels"], report["used"], report["dropped"]) == (4, [1, 2, 3, 4], [])
    hz = np.arange(1, 427) * 48000 / 1024
    weights = response(played(pinna, "p.pinna", 4), 48000, hz)
    residual = db(np.einsum("dmf,mef->def", response(array, 48000, hz), weights) /
                  response(head, 48000, hz))
    directions = sorted(report["directions"], key=lambda each: each["azimuth_deg"] % 360)
    for index, band in enumerate(report["bands"]):
        means = np.abs(residual[..., (hz > band["low_hz"]) & (hz <= band["high_hz"])]).mean((1, 2))
        stated = [direction["residual_db"][index] for direction in directions]
        assert np.allclose(stated, means, atol=0.05)
        regions = band["residual_db"]
        assert regions["all"] == regions["horizon"] == pytest.approx(means.mean(), abs=0.05)
        assert regions["left"] == pytest.approx(means[2:5].mean(), abs=0.05)
        assert regions["above"] is None


def test_keep_drops_a_useless_microphone(pinna):
    array = make_scene(pinna)[1]
    array[:, 1] *= 0
    write_sofa("a.sofa", array, AROUND)
    text = design(pinna, "--keep", 3, "--plot", "p.png")
    assert "Dropped    2\n" in text and " 2000-5000 " in text and "nan" not in text
    assert pathlib.Path("p.png").read_bytes().startswith(b"\x89PNG")
    assert list(np.abs(played(pinna, "p.pinna", 4)).max((1, 2)) > 0) == [True, False, True, True]


def test_a_name_and_a_head_with_a_layout(pinna):
    make_scene(pinna)
    design(pinna)
    pinna("design", "head.sofa", "--layout", "7.1", "--name", "me")
    pinna("array", "design", "a.sofa", "--head", "me", "--name", "mics", "--plot", "p.svg")
    assert np.array_equal(played(pinna, "mics", 4), played(pinna, "p.pinna", 4))
    assert "<svg" in pathlib.Path("p.svg").read_text()


def test_stored_profile(pinna):
    """Its ears are channels 1 and 3 of a feed of 4, of which channel 2 was dropped."""
    filters = played(pinna, FIXTURES / "profile-array-v1.pinna", 4)
    gains = db(response(filters, 48000, [2000])[..., 0])
    assert list(gains.argmax(0)) == [0, 2] and not filters[1].any()


@pytest.mark.parametrize("microphones, positions, args, cause", [
    (2, AROUND, "", "a.sofa: has 2 receivers, so it is not an array"),
    (65, AROUND, "", "a.sofa: has 65 microphones and the limit is 64"),
    (4, ring([0, 90, 180] * 4), "", "a.sofa: has too few directions for a fit, 3"),
    (4, AROUND, "--keep 5", "a.sofa: has only 4 microphones"),
    (4, AROUND, "--head m.wav", "m.wav: has fixed speakers"),
    (4, AROUND, "--head a.sofa", "pinna array design"),
    (4, AROUND, "-o a.sofa", "is also an input"),
])
def test_refusals(pinna, microphones, positions, args, cause):
    write_sofa("a.sofa", np.ones((12, microphones, 8)), positions)
    write_matrix("m.wav", random_responses(2, 16), ["FL", "FR"])
    assert cause in pinna.error("array", "design", "a.sofa", "-o", "p.pinna", *args.split())
    assert sorted(os.listdir()) == ["a.sofa", "m.wav"]


def test_the_wrong_kind_of_file(pinna):
    write_sofa("a.sofa", np.ones((12, 4, 8)), AROUND)
    assert "with pinna array design" in pinna.error("show", "a.sofa")
    assert "not a SOFA file" in pinna.error("array", "design", FIXTURES / "matrix-v1.wav",
                                            "-o", "p.pinna")


def test_real_array(pinna, real_data):
    bands = json.loads(pinna("array", "design", real_data / "array" / "kemar-12mic.sofa", "--json",
                             "-o", "p.pinna").stdout)["bands"]
    means = [band["residual_db"]["horizon"] for band in bands]
    widths = [band["high_hz"] - band["low_hz"] for band in bands]
    assert [band["high_hz"] for band in bands[:4]] == [500, 1000, 2000, 5000]
    assert max(means[:4]) < 5 and bands[-1]["high_hz"] <= 7200
    assert np.average(means[:2], weights=widths[:2]) < 1
