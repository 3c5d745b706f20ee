# SPDX-License-Identifier: GPL-2.0-or-later
"""Two loudspeakers: exported filters, heard through a head's own responses."""

import json
import pathlib

import numpy as np
import pytest
import scipy.signal
import soundfile

from support import (DEFAULT_HEAD, FIXTURES, LAYOUTS, db, interaural, read_sofa, ring,
                     write_matrix, write_sofa)

SIZE = 8192
HZ = np.fft.rfftfreq(SIZE, 1 / 44100)
BAND = (HZ >= 300) & (HZ <= 8000)
BL = 4


def horizon(path):
    responses, positions, rate, _ = read_sofa(path)
    assert rate == 44100
    return {round(at[0]) % 360: pair for at, pair in zip(positions, responses) if abs(at[1]) < 1}


@pytest.fixture(scope="module")
def kemar():
    return horizon(DEFAULT_HEAD)


def save(head):
    return write_sofa("head.sofa", np.array(list(head.values())), ring(head), 44100)


def design(pinna, *args, layout="7.1"):
    """The filter's gains, as [input, loudspeaker, bin]."""
    return np.fft.rfft(pinna.matrix(*args, "--layout", layout, "--rate", 44100), SIZE)


def hear(gains, head, angles=(30, -30), yaw=0):
    paths = np.fft.rfft([head[(angle - yaw) % 360] for angle in angles], SIZE)
    return np.einsum("isf,sef->ief", gains, paths)


def one_ear_filters(pinna, head, angles):
    """Designs for a head in which the side speakers each reach one ear only."""
    probes = {90: head[angles[0] % 360] * [[1], [0]], 270: head[angles[1] % 360] * [[0], [1]]}
    return design(pinna, save({**head, **probes}), "--speakers", "%d,%d" % angles)[6:]


def separation(ears):
    ratio = db(ears[0, 0] / ears[0, 1]) + db(ears[1, 1] / ears[1, 0])
    return np.average(ratio[BAND] / 2, weights=1 / HZ[BAND])


def shown(pinna, *args):
    return json.loads(pinna("show", "--json", *args).stdout)["loudspeakers"]


@pytest.mark.parametrize("angles", [(30, -30), (10, -10), (40, -20)])
def test_separation(pinna, kemar, angles):
    gains = one_ear_filters(pinna, kemar, angles)
    found = {yaw: separation(hear(gains, kemar, angles, yaw)) for yaw in (-10, -5, 0, 5, 10)}
    boost = db(design(pinna, "--speakers", "%d,%d" % angles, "--raw")).max()
    print("figures", angles, np.round(list(found.values()), 1), f"boost {boost:.1f}")
    assert found[0] >= 25 and min(found[5], found[-5]) >= 15 and boost <= 15
    for turn in shown(pinna, "--speakers", "%d,%d" % angles)["separation"][::2]:
        assert turn["mean_db"] == pytest.approx(found[turn["yaw_deg"]], abs=3)


def test_other_listeners(pinna, kemar, real_data):
    gains = one_ear_filters(pinna, kemar, (30, -30))
    heads = [horizon(path) for path in sorted(real_data.glob("hutubs/*.sofa"))]
    found = [separation(hear(gains, head)) for head in heads]
    plain = [separation(hear(np.eye(2)[..., None], head)) for head in heads]
    print("figures", len(found), np.percentile(found, [0, 50, 100]), np.median(plain))
    assert np.median(found) > np.median(plain) + 3


def test_interaural_delays_and_bass(pinna, kemar):
    gains = design(pinna, "--speakers", 30)
    for (name, angle), ears in zip(LAYOUTS["7.1"].items(), np.fft.irfft(hear(gains, kemar))):
        miss = interaural(*ears, 44100)[0] - interaural(*kemar[angle % 360], 44100)[0]
        print("figures", name, round(miss))
        assert name == "LFE" or abs(miss) <= 50
    bass = db(gains.sum(1)[:, (HZ > 30) & (HZ < 70)])
    assert np.abs(bass - bass[0] - np.eye(8)[3, :, None] * 4).max() < 1.5


def test_boost_is_limited(pinna):
    assert db(design(pinna, "--speakers", 10, "--raw", "--speakers-boost", 6)).max() <= 6.2


def test_distances_and_direct_fronts(pinna):
    gains = design(pinna, "--speakers", 10, "--fronts", "direct", "--speakers-distance",
                   "1,1.343", "--raw", layout="5.1.2")[..., BAND]
    assert len(gains) == 8 and not gains[0, 1].any() and not gains[1, 0].any()
    assert np.allclose(gains[0, 0] / gains[1, 1], np.exp(-2e-3j * np.pi * HZ[BAND]) / 1.343,
                       atol=0.01)


@pytest.mark.parametrize("notches", [(6200, 9100), (8000, 12500)])
def test_constructed_notches(pinna, kemar, notches):
    far = scipy.signal.unit_impulse(kemar[0].shape[1], 50)
    far = far + scipy.signal.lfilter(*scipy.signal.iirpeak(4000, 2, 44100), far)
    for hz in (*notches, 15000):
        far = 0.1 * far + 0.9 * scipy.signal.lfilter(*scipy.signal.iirnotch(hz, 8, 44100), far)
    head = save({**kemar, 110: np.array([kemar[110][0], 0.1 * far])})
    found = shown(pinna, head, "--speakers", 30)["speakers"][4]["notches_hz"]
    assert found == pytest.approx(notches, rel=0.02)


def dip(gain, hz):
    """Where the smoothed gain is least near a frequency, and how far below its surroundings."""
    gain = np.sqrt(np.convolve(np.abs(gain) ** 2, np.hanning(61), "same"))
    near, around = np.abs(HZ / hz - 1) < 0.04, np.abs(HZ / hz - 1) < 0.2
    return HZ[near][np.abs(gain[near]).argmin()], db(gain[around]).mean() - db(gain[near]).min()


@pytest.mark.parametrize("layout, aux", [("5.1", "off"), ("7.1", "off"), ("7.1", "on")])
def test_notches_reach_the_far_ear(pinna, kemar, layout, aux):
    args = ("--speakers", 30, "--aux", aux)
    ears = hear(design(pinna, *args, layout=layout), kemar)
    speakers = shown(pinna, *args, "--layout", layout)["speakers"]
    for row, far in ((4, 1), (5, 0)):
        assert len(speakers[row]["notches_hz"]) == 2
        for hz in speakers[row]["notches_hz"]:
            place, depth = dip(ears[row, far], hz)
            target = kemar[LAYOUTS[layout][speakers[row]["name"]] % 360][far]
            own, own_depth = dip(np.fft.rfft(target, SIZE), hz)
            print("figures", aux, row, np.round([hz, own, place, own_depth, depth]).tolist())
            assert place == pytest.approx(own, rel=0.02)
            assert depth > own_depth - (3 if aux == "on" else 0)


def test_notch_off_leaves_the_input_whole(pinna):
    args = ("--speakers", 30, "--raw", "--aux", "off")
    on, off = (design(pinna, *args, "--notch", when)[BL] for when in ("on", "off"))
    notches = shown(pinna, *args, "--layout", "7.1")["speakers"][BL]["notches_hz"]
    cut = db(np.linalg.norm(on, axis=0) / np.linalg.norm(off, axis=0))
    away = BAND & (np.abs(np.log2((HZ[:, None] + 1) / notches)).min(1) > 0.5)
    depths = [cut[np.abs(HZ - hz).argmin()] for hz in notches]
    print("figures", np.round(depths, 1), np.abs(cut[away]).max())
    assert len(depths) == 2 and max(depths) < -3 and np.abs(cut[away]).max() < 0.5


def test_auxiliary_signal_in_the_notches(pinna, kemar):
    notches = np.array([7000, 11000])
    path = scipy.signal.unit_impulse(kemar[0].shape[1], 50)
    path = path + scipy.signal.lfilter(*scipy.signal.iirpeak(4000, 2, 44100), path)
    for hz in notches:
        path = 0.1 * path + 0.9 * scipy.signal.lfilter(*scipy.signal.iirnotch(hz, 8, 44100), path)
    pair = np.array([path, 0.3 * np.roll(path, 11)])
    args = (save({**kemar, 30: pair, 330: pair[::-1]}), "--speakers", 30, "--raw", "--notch", "off")
    off = design(pinna, *args, "--aux", "off")[BL]
    on = design(pinna, *args, "--aux-band", "notches")[BL]
    distance = np.abs(HZ[:, None] / notches - 1).min(1)
    band = distance < 0.06
    lift = db(np.linalg.norm(on[:, band], axis=1) / np.linalg.norm(off[:, band], axis=1))
    added = np.abs(on[1] - off[1])
    print("figures", lift, db(added[distance > 0.2].max() / added.max()))
    assert lift == pytest.approx([0, 3], abs=0.3)
    assert all(added[np.abs(HZ - hz).argmin()] > 0.8 * added.max() for hz in notches)
    assert db(added[distance > 0.2].max() / added.max()) < -25


@pytest.mark.parametrize("level, low, high, lead", [(3, 4000, 16000, 0), (8, 6000, 10000, 2)])
def test_auxiliary_signal(pinna, level, low, high, lead):
    args = ("--speakers", 30, "--raw")
    off = design(pinna, *args, "--aux", "off")[BL]
    on = design(pinna, *args, "--aux-level", level, "--aux-band", f"{low},{high}",
                "--aux-lead", lead)[BL]
    band = (HZ >= low) & (HZ <= high)
    lift = db(np.linalg.norm(on[:, band], axis=1) / np.linalg.norm(off[:, band], axis=1))
    assert lift == pytest.approx([0, level], abs=0.2)
    added = on[1] - off[1] * np.exp(-2j * np.pi * HZ * round(lead * 44.1) / 44100)
    assert db(added[HZ < low - 1000]).max() < db(added).max() - 25
    assert np.abs(np.fft.irfft(added)).argmax() == pytest.approx(3 * 44.1, abs=4)


def test_measured_loudspeakers(pinna, kemar):
    write_matrix("pair.wav", 0.1 * np.array([kemar[20], kemar[320]]), ["FL", "FR"], 44100)
    pinna("design", "--speakers-measured", "pair.wav", "-o", "own.pinna")
    ears = np.fft.irfft(hear(design(pinna, "./own.pinna"), kemar, (20, -40))[6])
    assert interaural(*ears, 44100)[0] == pytest.approx(interaural(*kemar[90], 44100)[0], abs=50)
    assert shown(pinna, "./own.pinna", "--speakers", "off") is None


def test_ambisonics(pinna, kemar):
    gains = design(pinna, "--speakers", 30, layout="ambix1")
    found, wanted = (ears[0] + ears[1] for ears in (hear(gains, kemar),
                                                    design(pinna, layout="ambix1")))
    miss = (found[0] / found[1] * wanted[1] / wanted[0])[BAND]
    assert np.average(np.abs(miss - 1), weights=1 / HZ[BAND]) < 0.2
    assert np.ptp(db(gains[0, 0, (HZ > 30) & (HZ < 500)])) < 4


def test_stored_profile(pinna):
    report = shown(pinna, FIXTURES / "profile-loudspeakers-v1.pinna", "--plot", "plot.svg")
    assert report["measured"] and report["separation"][0]["mean_db"] > 25


def test_refusals(pinna, kemar):
    for angles in ("0", "30,30", "30,150"):
        assert "singular" in pinna.error("show", "--speakers", angles, status=2)
    write_matrix("same.wav", np.array([kemar[30]] * 2), ["FL", "FR"], 44100)
    assert "singular" in pinna.error("show", "--speakers-measured", "same.wav")
    assert "not a head" in pinna.error("show", "same.wav", "--speakers", 30)
    assert "headphones" in pinna.error("show", "--speakers", 30, "--swing", "twist")


def test_tracking_is_refused(pinna):
    soundfile.write("in.wav", np.zeros((100, 2)), 48000)
    pathlib.Path("poses.csv").write_text("0,10,0,0\n")
    words = ("render", "--source", FIXTURES / "profile-loudspeakers-v1.pinna",
             "--poses", "poses.csv", "in.wav", "out.wav")
    assert "head tracking needs headphones; add --speakers off" in pinna.error(*words)
    assert not pathlib.Path("out.wav").exists()
