# SPDX-License-Identifier: GPL-2.0-or-later
"""The fit of arrays and Ambisonics, against a sphere and an encoder of the test's own."""

import functools
import json
import pathlib

import numpy as np
import pytest
import scipy.special

import support

RATE, ARRAY_RATE, RADIUS = 48000, 32000, 0.0875
HZ = np.arange(100, 12001, 70)
HORIZON = np.arange(0, 360, 5)


def spiral(count):
    steps = np.arange(count)
    up = np.degrees(np.arcsin((2 * steps + 1) / count - 1))
    return np.stack([steps * 137.50776 % 360, up, np.full(count, 1.5)], 1)


def sphere(microphones, waves, hz):
    """The pressure on a rigid sphere, [wave, microphone, frequency]."""
    order, size = np.arange(45)[:, None], 2 * np.pi * np.maximum(hz, 20) * RADIUS / 343
    slope = (scipy.special.spherical_jn(order, size, True)
             - 1j * scipy.special.spherical_yn(order, size, True))
    modes = (2 * order + 1) * 1j ** (order - 1) / size**2 / slope
    cosines = support.cartesian(waves) @ support.cartesian(microphones).T / 1.5**2
    return np.polynomial.legendre.legvander(cosines, 44) @ modes


def write_array(path, count, waves, gain=1):
    hz = np.fft.rfftfreq(128, 1 / ARRAY_RATE)
    shape = np.exp(-2j * np.pi * hz * 0.0015) * np.cos(np.clip(hz / 3000 - 13 / 3, 0, 1)
                                                       * np.pi / 2) ** 2
    taps = gain * np.fft.irfft(sphere(spiral(count), waves, hz) * shape)
    return support.write_sofa(path, taps, waves, ARRAY_RATE, delays=[[0] * count],
                              SOFAConventions="GeneralFIR")


@functools.cache
def kemar():
    return support.read_sofa(support.DEFAULT_HEAD)


def head(azimuths, hz=HZ, elevation=0):
    """KEMAR's measured responses, [direction, ear, frequency]."""
    taps, positions, rate, _ = kemar()
    cosines = support.cartesian(support.ring(azimuths, elevation)) @ support.cartesian(positions).T
    return support.response(taps[cosines.argmax(1)], rate, hz)


def hear(microphones, matrix, hz=HZ, rate=RATE):
    return np.einsum("dmf,mef->def", microphones, support.response(matrix, rate, hz))


def bands(error_db, edges, hz=HZ):
    return [np.abs(error_db[..., (hz > low) & (hz <= high)]).mean()
            for low, high in zip(edges, edges[1:])]


def posed(pinna, channels, poses, *args):
    """The filter that rendering applies in each pose, [pose, input, ear, tap]."""
    gap, hold = 640, (channels + 8) * 640
    sound = np.zeros((len(poses), channels + 8, gap, channels))
    sound[:, 4 + np.arange(channels), 0, np.arange(channels)] = 1 / 64
    pathlib.Path("poses.csv").write_text("".join(
        f"{(i + end) * hold / RATE:.6f},{pose}\n" for i, pose in enumerate(poses)
        for end in (0, 1)))
    heard = pinna.render(sound.reshape(-1, channels), "--poses", "poses.csv", "--drc", "off", *args)
    heard = heard[:len(poses) * hold].reshape(len(poses), -1, gap, 2)
    return 64 * heard[:, 4:4 + channels].transpose(0, 1, 3, 2)


def design(pinna, array, *args):
    return pinna("array", "design", array, *args, "-o", "array.pinna")


@pytest.mark.slow
def test_56_microphones_at_any_yaw(pinna):
    design(pinna, write_array("a.sofa", 56, np.vstack([support.ring(HORIZON), spiral(300)])))
    yaws = [0, 45, 200, 47.5]
    filters = posed(pinna, 56, [f"{yaw},0,0" for yaw in yaws] + ["0,0,180", "0,20,0"],
                    "--source", "array.pinna")
    assert not filters[..., 520:].any()
    for yaw, matrix in zip(yaws, filters):
        # At 47.5 degrees, both the pose and the directions lie between those fitted.
        waves = sphere(spiral(56), support.ring(HORIZON + yaw), HZ)
        error = support.db(hear(waves, matrix) / head(HORIZON))
        low, high = bands(error, [0, 1000, 3000, 5000]), bands(error, [5000, 8000, 10000, 12000])
        assert max(low) < 1 and max(high) < 2
    waves = sphere(spiral(56), support.ring(HORIZON), HZ)
    assert max(bands(support.db(hear(waves, filters[4]) / head(-HORIZON)), [0, 5000])) < 1
    ahead = support.db(hear(waves[:1], filters[5]) / head([0], elevation=-20))
    assert max(bands(ahead, [0, 5000, 12000])) < 1.5

    ratio = (hear(waves, filters[0]) / head(HORIZON))[..., HZ < 1500]
    assert np.abs(np.angle(ratio[:, 0] / ratio[:, 1])).mean() < 0.1
    noise = (np.abs(support.response(filters[0], RATE, HZ))**2).sum(0)
    noise_db = 10 * np.log10(noise * np.mean(np.abs(waves)**2, (0, 1))
                             / np.mean(np.abs(head(HORIZON))**2, 0))
    assert noise_db.max() < 12
    everywhere = hear(sphere(spiral(56), kemar()[1] / [1, 1, 1.4] * [1, 1, 1.5], HZ), filters[0])
    error = support.db(everywhere / support.response(kemar()[0], kemar()[2], HZ))
    assert bands(error, [0, 1000])[0] < 1.5


@pytest.mark.slow
def test_a_measured_array(pinna, real_data):
    path = real_data / "array" / "kemar-12mic.sofa"
    assert "keeps its own level" in design(pinna, path).stderr
    taps, positions, rate, _ = support.read_sofa(path)
    hz = HZ[HZ <= 5000]
    heard = hear(support.response(taps, rate, hz), pinna.matrix("array.pinna"), hz)
    error = support.db(heard / head(positions[:, 0], hz))
    # The file's scale is arbitrary, so one gain for all of it is no error.
    error = bands(error - np.median(error[..., hz < 1000]), [0, 1000, 2000, 3500, 5000], hz)
    assert error[0] < 1 and max(error) < 5


def test_the_report_is_of_the_taps_and_keeping_drops_the_useless(pinna):
    waves = support.ring(HORIZON)
    taps = support.read_sofa(write_array("a.sofa", 10, waves))[0]
    taps[:, 3], taps[:, 7] = 0, taps[:, 2]
    support.write_sofa("a.sofa", taps, waves, ARRAY_RATE, delays=[[0] * 10],
                       SOFAConventions="GeneralFIR")
    report = json.loads(design(pinna, "a.sofa", "--keep", 8, "--json").stdout)
    matrix = pinna.matrix("array.pinna")
    assert matrix.shape == (10, 2, 512)
    assert set(np.flatnonzero(~matrix.any((1, 2)))) in ({2, 3}, {3, 7})
    error = support.db(hear(support.response(taps, ARRAY_RATE, HZ), matrix) / head(HORIZON))
    assert bands(error, [0, 1000])[0] < 1
    for band in report["bands"][:4]:
        found, = bands(error, [band["low_hz"], band["high_hz"]])
        assert abs(band["residual_db"]["horizon"] - found) < 0.2


@pytest.mark.parametrize("rate", [8000, *support.slow(88200)])
def test_other_rates_and_a_horizontal_head(pinna, rate):
    taps, positions, head_rate, _ = kemar()
    level = positions[:, 1] == 0
    support.write_sofa("ring.sofa", taps[level], positions[level], head_rate)
    design(pinna, write_array("a.sofa", 20, support.ring(np.arange(2, 360, 8))),
           "--head", "ring.sofa")
    hz = HZ[HZ < 3000]
    heard = hear(sphere(spiral(20), support.ring(HORIZON), hz),
                 pinna.matrix("array.pinna", "--rate", rate), hz, rate)
    assert max(bands(support.db(heard / head(HORIZON, hz)), [0, 1000, 3000], hz)) < 1


@pytest.mark.slow
def test_an_equalised_array_has_bass_and_no_ear_resonance(pinna):
    design(pinna, write_array("a.sofa", 8, support.ring(HORIZON)), "--equalise", "on")
    hz = np.geomspace(40, 4000, 48)
    heard = hear(sphere(spiral(8), support.ring(HORIZON), hz), pinna.matrix("array.pinna"), hz)
    assert np.ptp(10 * np.log10((np.abs(heard)**2).mean((0, 1)).reshape(6, -1).mean(1))) < 3


def test_a_faint_array_gives_no_loud_filter(pinna):
    result = design(pinna, write_array("a.sofa", 6, support.ring(HORIZON), 1e-4))
    assert "too much gain" in result.stderr
    gain = support.response(pinna.matrix("array.pinna"), RATE, HZ)
    assert support.db(np.linalg.norm(gain, axis=0)).max() < 30


def encode(azimuths, elevation=0, order=3):
    """Plane waves in ACN and SN3D, [direction, channel, 1]."""
    turn, height = np.radians(azimuths), np.sin(np.radians(elevation))
    return np.array([
        np.sqrt((2 - (m == 0)) * scipy.special.factorial(n - abs(m))
                / scipy.special.factorial(n + abs(m)))
        * (-1)**m * scipy.special.lpmv(abs(m), n, height)
        * (np.sin(-m * turn) if m < 0 else np.cos(m * turn))
        for n in range(order + 1) for m in range(-n, n + 1)]).T[..., None]


def level_difference(ears, noise):
    power = (np.abs(ears)**2 * noise).sum(-1)
    return 10 * np.log10(power[:, 0] / power[:, 1])


def test_third_order_has_the_heads_level_difference(pinna):
    matrix = pinna.matrix("--layout", "ambix3", "--raw")
    assert matrix.shape == (16, 2, 512)
    heard = hear(encode(HORIZON), matrix)
    for name, noise in ("pink", 1 / HZ), ("white", 1):
        error = np.abs(level_difference(heard, noise) - level_difference(head(HORIZON), noise))
        print(f"{name}: {error.mean():.2f} dB on average, {error.max():.2f} at worst")
        assert error.max() < 2


def test_ambisonics_turns_with_the_pose(pinna):
    still, *turned = posed(pinna, 16, ["0,0,0", "33,0,0", "0,25,0", "0,0,40", "90,30,0"],
                           "--layout", "ambix3")
    for matrix, (wave, seen) in zip(turned, [((80, 10), (47, 10)), ((0, 5), (0, -20)),
                                             ((90, 0), (90, -40)), ((90, 0), (0, -30))]):
        assert np.abs(hear(encode([wave[0]], wave[1]), matrix)
                      - hear(encode([seen[0]], seen[1]), still)).max() < 1e-3


@pytest.mark.parametrize("order, rate", [(1, 44100), *support.slow((2, 96000), (3, 16000))])
def test_ambisonics_is_flat_and_as_loud_as_the_downmix(pinna, order, rate):
    matrix = pinna.matrix("--layout", f"ambix{order}", "--rate", rate)
    assert matrix.shape == ((order + 1)**2, 2, round(512 * rate / 48000))
    waves = np.vstack([encode([azimuth], up, order) for azimuth, up, _ in spiral(100)])
    hz = np.geomspace(30, 6000, 64)
    power = np.mean(np.abs(hear(waves, matrix, hz, rate))**2, (0, 1))
    level = 10 * np.log10(power.reshape(8, -1).mean(1))
    centre = pinna.render(np.eye(6)[[2] * 100] / 8, "--bypass")[50, 0] * 8
    assert np.abs(level - support.db(centre)).max() < 2.5


def test_options_apply_or_are_mentioned(pinna):
    pathlib.Path("eq.txt").write_text("Filter 1: ON PK Fc 1000 Hz Gain -6 dB Q 2\n")
    plain = support.response(pinna.matrix("--layout", "ambix1")[0], RATE, [200, 1000, 8000])
    shaped = posed(pinna, 4, ["70,0,0"], "--layout", "ambix1", "--eq", "eq.txt", "--soft", 4000)
    change = support.db(support.response(shaped[0, 0], RATE, [200, 1000, 8000]) / plain)
    assert np.abs(change - [0, -6, -13.5]).max() < 0.7
    notices = pinna("design", "--layout", "ambix1", "--room", "cinema", "--echoes", "3", "--lfe", 0,
                    "-o", "p.pinna").stderr
    assert all(f"--{name} is left out" in notices for name in ("room", "echoes", "lfe"))


def test_show_says_whether_it_is_equalised(pinna):
    for options, expected in [([], "on"), (["--raw"], "off")]:
        shown = json.loads(pinna("show", "--layout", "ambix1", "--json", *options).stdout)
        assert shown["options"]["equalise"] == expected


def test_speakers_are_no_head(pinna):
    support.write_matrix("m.wav", support.random_responses(2, 64), ["FL", "FR"])
    assert "whole head" in pinna.error("design", "m.wav", "--layout", "ambix1", "-o", "p.pinna")


def test_a_recording_renders(pinna, real_data):
    sound, rate = support.soundfile.read(real_data / "array" / "orchestra-ambix.wav", 96000)
    heard = pinna.render(sound, "--layout", "ambix1", "--drc", "off", rate=rate)
    wanted = support.convolve(sound, pinna.matrix("--layout", "ambix1", "--rate", rate))
    assert support.rms_db(heard[:len(sound)] - wanted[:len(sound)]) < support.rms_db(wanted) - 60
