# SPDX-License-Identifier: GPL-2.0-or-later
"""Placing, interpolating, resampling and levelling, seen through pinna export."""

import numpy as np
import pytest
import scipy.spatial

from support import (DEFAULT_HEAD, LAYOUTS, SEVEN_AND_SURROUNDS, cartesian, db, interaural,
                     nearest, random_responses, read_sofa, response, ring, write_matrix,
                     write_sofa)


def pulses(delays, taps=128):
    """Band-limited impulses that arrive after any number of samples."""
    offset = np.arange(taps) - np.asarray(delays, float)[..., None]
    return 0.4 * np.sinc(0.8 * offset) * np.exp(-(offset / 8)**2)


def arrivals(positions):
    """[direction, ear], in samples: a head with no shadow."""
    return 60 - 15 * (cartesian(positions) / positions[:, 2:])[:, 1:2] * [1, -1]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_measured_directions_come_back_unchanged(pinna, layout):
    responses, positions, rate, _ = read_sofa(DEFAULT_HEAD)
    rows = [nearest(positions, azimuth)[0] for azimuth in LAYOUTS[layout].values()]
    assert np.array_equal(pinna.matrix("--raw", "--rate", rate, "--layout", layout),
                          responses[rows])


def test_ring_is_interpolated_with_fractional_delays(pinna):
    positions = ring([-170, -131, -97, -44, -7, 19, 41, 86, 123, 160])
    head = write_sofa("ring.sofa", pulses(arrivals(positions)), positions)
    for pair, azimuth in zip(pinna.matrix(head, "--raw"), LAYOUTS["5.1"].values()):
        around = positions[np.searchsorted(positions[:, 0], azimuth) + np.array([-1, 0])]
        weights = np.sin(np.radians(np.abs(around[::-1, 0] - azimuth)))
        assert np.abs(pair - pulses(weights @ arrivals(around) / weights.sum())).max() < 0.004


def test_irregular_grid_uses_the_delaunay_triangle(pinna):
    points = np.random.default_rng(5).standard_normal((150, 3))
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    responses = np.zeros((150, 2, 200))
    responses[:, :, 0] = 1
    responses[np.arange(150), :, 50 + np.arange(150)] = 0.01
    head = write_sofa("cloud.sofa", responses, points, kind="cartesian")
    found = pinna.matrix(head, "--raw", "--layout", "7.1")[:, 0, -150:] / 0.01
    faces = scipy.spatial.ConvexHull(points).simplices
    for weights, target in zip(found, cartesian(ring(LAYOUTS["7.1"].values()))):
        shares = np.linalg.inv(points[faces].transpose(0, 2, 1)) @ target
        face = shares.min(1).argmax()
        expected = np.zeros(150)
        expected[faces[face]] = shares[face] / shares[face].sum()
        assert np.abs(weights - expected).max() < 1e-3


def spectral_error_db(found, truth, rate):
    """RMS over 200 Hz to 12 kHz, unsmoothed, for each ear."""
    hz = np.geomspace(200, 12000, 200)
    return np.sqrt(np.mean(db(response(found, rate, hz) / response(truth, rate, hz))**2, -1))


@pytest.mark.parametrize("row, azimuth", [(0, 30), (2, 0)])
def test_held_out_patch_of_a_real_head(pinna, row, azimuth):
    responses, positions, rate, _ = read_sofa(DEFAULT_HEAD)
    truth = responses[nearest(positions, azimuth)[0]]
    keep = np.array([nearest(position[None], azimuth)[1] > 7 for position in positions])
    head = write_sofa("holed.sofa", responses[keep], positions[keep], rate)
    found = pinna.matrix(head, "--raw", "--rate", rate)[row]
    assert spectral_error_db(found, truth, rate).mean() < 2
    assert abs(interaural(*found, rate)[0] - interaural(*truth, rate)[0]) < 25


def test_held_out_directions_all_round_a_real_head(pinna):
    """Each lies midway between two that are 10 degrees apart."""
    responses, positions, rate, _ = read_sofa(DEFAULT_HEAD)
    circle = responses[[nearest(positions, azimuth)[0] for azimuth in range(0, 360, 5)]]
    aligned, unaligned = [], []
    for at in range(0, 37, 2):
        head = write_sofa("ring.sofa", circle[1::2], ring(np.arange(5, 360, 10) - 5 * at), rate)
        found = pinna.matrix(head, "--raw", "--rate", rate)[2]
        aligned.append(spectral_error_db(found, circle[at], rate))
        unaligned.append(spectral_error_db(circle[[at - 1, at + 1]].mean(0), circle[at], rate))
        assert abs(interaural(*found, rate)[0] - interaural(*circle[at], rate)[0]) < 25
    print(f"near and far ear: mean {np.mean(aligned, 0)}, worst {np.max(aligned, 0)} dB; "
          f"unaligned {np.mean(unaligned, 0)}")
    # In the head's shadow two waves interfere, and no single delay aligns both.
    assert np.mean(aligned) < 1 and np.mean(aligned) < np.mean(unaligned) / 3
    assert np.max(aligned, 0)[0] < 1


def test_half_circle_uses_its_edge_and_says_so(pinna):
    responses = random_responses(7, 32)
    head = write_sofa("half.sofa", responses, ring(range(-90, 91, 30)))
    assert np.abs(pinna.matrix(head, "--raw")[4:] - responses[[6, 0]]).max() < 1e-9
    assert "SL stands 20 degrees" in pinna("design", head, "-o", "p.pinna").stderr


@pytest.mark.parametrize("native, rate", [(44100, 48000), (48000, 44100), (44100, 192000),
                                          (96000, 48000), (16000, 48000), (44101, 48000)])
def test_resampling_keeps_gain_and_pre_ringing(pinna, native, rate):
    """Dense responses that start at once and end abruptly ring most."""
    responses = random_responses(2, 64)
    responses[0] = np.eye(64)[[0, 63]]
    head = write_sofa("head.sofa", responses, ring([30, -30]), native)
    hz = np.linspace(20, 0.44 * min(native, rate), 300)
    found = response(pinna.matrix(head, "--raw", "--layout", "stereo", "--rate", rate), rate, hz)
    expected = response(responses, native, hz)
    lead = found[0, 0] / expected[0, 0]
    assert np.abs(db(lead)).max() < 0.05
    assert np.abs(found / lead - expected).max() < 0.01


def test_weak_fronts_do_not_make_loud_surrounds(pinna):
    responses = random_responses(len(SEVEN_AND_SURROUNDS), 64)
    responses[[1, -1]] *= 1e-4
    matrix = pinna.matrix(write_sofa("head.sofa", responses, ring(SEVEN_AND_SURROUNDS)))
    assert db(np.linalg.norm(matrix, axis=(1, 2)).max()) < 9


def test_exported_matrix_is_its_own_source(pinna, tmp_path):
    full = pinna.matrix("--layout", "7.1")
    first = (tmp_path / "exported.wav").rename("no-extension").read_bytes()
    pinna.matrix("no-extension")
    assert (tmp_path / "exported.wav").read_bytes() == first
    assert np.array_equal(pinna.matrix("no-extension", "--layout", "5.1"), full[[0, 1, 2, 3, 6, 7]])


def test_longest_filter(pinna):
    responses = random_responses(2, 262144)
    head = write_sofa("long.sofa", responses, ring([30, -30]))
    assert np.abs(pinna.matrix(head, "--raw", "--layout", "stereo") - responses).max() < 1e-10
    line = pinna.error("export", head, "--layout", "stereo", "--rate", 96000, "--as", "matrix",
                       "-o", "x.wav")
    assert "long.sofa" in line and "262144" in line


def test_bad_matrices(pinna, tmp_path):
    good = random_responses(2, 100)
    whole = write_matrix(tmp_path / "good.wav", good, ["FL", "FR"]).read_bytes()
    (tmp_path / "cut.wav").write_bytes(whole[:-160])
    write_matrix("twice.wav", good, ["FL", "FL"])
    write_matrix("loud.wav", good * 1e4, ["FL", "FR"])
    for name, cause in [("cut.wav", "90 of its 100 taps"), ("twice.wav", "one speaker"),
                        ("loud.wav", "gain is past the limit")]:
        line = pinna.error("design", name, "-o", "p.pinna")
        assert name in line and cause in line
    assert "no FC speaker" in pinna.error("design", "good.wav", "--layout", "5.1", "-o", "p.pinna")
