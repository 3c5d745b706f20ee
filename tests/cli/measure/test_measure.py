# SPDX-License-Identifier: GPL-2.0-or-later
"""pinna measure --from, in a simulated room and on real recordings."""

import json
import pathlib
import shutil

import numpy as np
import pytest
import scipy.signal
import soundfile

from support import FIXTURES, db, interaural, response

RATE = 48000
SPEC = json.loads((FIXTURES / "measurement-v1.json").read_text())
THIRDS = 1000 * 2 ** (np.arange(-10, 13) / 3)


def path(delay, gain, seed):
    """A direct sound after a fractional delay, a resonance, a reflection and a tail."""
    time = np.arange(2400)
    taps = np.sinc(0.9 * (time - delay)) * np.exp(-((time - delay) / 12) ** 2)
    taps += 0.3 * np.roll(taps, 210 + 17 * seed)
    taps[400:] += 0.015 * np.random.default_rng(seed).standard_normal(2000) * np.exp(
        -time[:2000] / 350)
    return gain * scipy.signal.lfilter([1, -1.3, 0.55], [1, -1.45, 0.7], taps)


# [turn, ear, tap]; the right speaker stands farther away.
ROOM = np.array([[path(60, 0.5, 1), path(72.4, 0.25, 2)],
                 [path(163.7, 0.2, 3), path(150, 0.45, 4)]])
CUPS = np.array([[path(60, 0.5, 5), path(70, 0.002, 6)], [path(70, 0.002, 7), path(60, 0.5, 8)]])


def one_signal(kind, frames):
    """The signals as docs/reference/measure-files.md defines them."""
    time = np.arange(frames)
    if kind == "mls":
        order = round(np.log2(frames))
        assert order == 15
        # The recurrence of the register with the mask 0x6000.
        return 1.0 - 2 * scipy.signal.max_len_seq(15, [1] + [0] * 13 + [1], taps=[1])[0]
    if kind == "tsp":
        size = 1 << (frames - 1).bit_length()
        share = np.linspace(0, 1, size // 2 + 1)
        signal = np.fft.irfft(np.exp(-1j * np.pi * share * frames * (0.05 + 0.45 * share)))[:frames]
        rise = frames // 40
    else:
        growth = np.log(RATE / 20)
        signal = np.sin(2 * np.pi * 10 / RATE * frames / growth * np.exp(growth * time / frames))
        rise = int(frames * np.log(2) / growth / 2)
    signal[:rise] *= np.sin(np.pi / 2 * (time[:rise] + 0.5) / rise) ** 2
    signal[-96:] *= np.cos(np.pi / 2 * (time[:96] + 0.5) / 96) ** 2
    return signal / np.abs(signal).max()


def played(signal="sweep", seconds=0.5, repeats=1, gap_seconds=0.25, **_):
    """The lead, and one turn."""
    one, gap = one_signal(signal, round(seconds * RATE)), np.zeros(round(gap_seconds * RATE))
    turn = [one] * (repeats + 1) + [gap] if signal == "mls" else [one, gap] * repeats
    return gap, np.concatenate(turn)


def record(room, lead, turn, latency=777, ppm=0, noise_db=-50):
    """Speakers with 1% of second and third harmonics, at a gain of 0.5; [frame, ear]."""
    fine = scipy.signal.resample_poly(turn, 4, 1, window=("kaiser", 9))
    harmonics = 0.02 * fine ** 2 + 0.04 * (fine ** 3 - 0.75 * fine)
    sound = 0.5 * (turn + scipy.signal.resample_poly(harmonics, 1, 4))
    heard = [scipy.signal.oaconvolve(sound[None], pair, axes=1)[:, :len(turn)] for pair in room]
    ears = np.concatenate([np.zeros((2, len(lead) + latency)), *heard], 1)
    if ppm:
        fine = scipy.signal.resample_poly(ears, 16, 1, axis=1, window=("kaiser", 9))
        times = np.arange(ears.shape[1]) * 16 / (1 + ppm * 1e-6)
        ears = np.array([np.interp(times, np.arange(len(ear)), ear) for ear in fine])
    level = np.sqrt(np.mean(np.square(heard)) * len(turn) / np.count_nonzero(turn))
    return ears.T + level * 10 ** (noise_db / 20) * np.random.default_rng(7).standard_normal(
        ears.T.shape)


def folder(takes, **changes):
    pathlib.Path("takes").mkdir(exist_ok=True)
    pathlib.Path("takes/measurement.json").write_text(json.dumps({**SPEC, **changes}))
    for name, samples in takes.items():
        soundfile.write(f"takes/{name}.wav", samples, RATE, "PCM_24")


def bands(taps, centres=THIRDS, octaves=1 / 3):
    """Levels in dB along the last axis."""
    power = np.abs(np.fft.rfft(taps, 1 << 16)) ** 2
    edges = np.outer(centres, 2.0 ** np.array([-octaves / 2, octaves / 2])) / RATE * (1 << 16)
    return 10 * np.log10(np.stack([power[..., low:high].mean(-1)
                                   for low, high in np.ceil(edges).astype(int)], -1))


def responses(pinna, *args, names=("FL", "FR"), source="takes"):
    shutil.rmtree("out", ignore_errors=True)
    text = pinna("measure", "--from", source, "--responses", "out", *args).stdout
    return [soundfile.read(f"out/{name}.wav")[0].T for name in names], text


def errors(found, room, *scale):
    """The worst errors of level, in dB, and of interaural delay, in samples."""
    level = max(np.abs(bands(a, *scale) - bands(0.5 * b, *scale)).max()
                for a, b in zip(found, room))
    delay = max(abs(interaural(*a, RATE)[0] - interaural(*b, RATE)[0]) for a, b in zip(found, room))
    return level, delay * RATE / 1e6


@pytest.fixture(scope="module")
def good():
    return record(ROOM, *played())


@pytest.mark.parametrize("signal, repeats, ppm", [
    ("sweep", 1, 0), ("tsp", 1, 0), ("mls", 1, 0), ("sweep", 1, 50), ("sweep", 3, -50),
    ("tsp", 2, 50), ("mls", 2, 50)])
def test_simulated_room(pinna, signal, repeats, ppm):
    spec = {"signal": signal, "repeats": repeats, "seconds": 0.7 if signal == "mls" else 1}
    latency = int(np.random.default_rng([len(signal), repeats, abs(ppm)]).integers(-9000, 40000))
    folder({"FL,FR": record(ROOM, *played(**spec), latency, ppm)}, **spec)
    found, text = responses(pinna)
    level, delay = errors(found, ROOM, np.geomspace(100, 16000, 89), 1 / 12)
    print(f"{signal} x{repeats} {ppm} ppm: {level:.2f} dB, {delay:.2f} samples\n{text}")
    assert level < 0.5 and delay < 1
    assert abs(float(text.split("latency")[1].split()[0]) - (latency + 60) / 48) < 1.5
    # An MLS scatters distortion over the tail, as peaks that pass for echoes.
    assert all(pair.shape[1] < (9000 if signal == "mls" else 4000) for pair in found)
    if repeats > 1:
        assert abs(float(text.split("skew")[1].split()[0]) - ppm) < 1


def test_harmonics_are_cut(pinna):
    folder({"FL,FR": record(ROOM, *played(), noise_db=-120)})
    hz = np.geomspace(200, 16000, 300)
    found = np.abs(response(responses(pinna)[0][0][0], RATE, hz))
    assert np.percentile(db(found - np.abs(response(0.5 * ROOM[0, 0], RATE, hz))), 90) < -60


def test_takes_are_aligned(pinna, good):
    folder({"fl,x": good, "X,FR": record(ROOM, *played(), 9000),
            "FC": record(ROOM[:1, [0, 0]], *played(), -5000)})
    found = responses(pinna, names=("FL", "FR", "FC"))[0]
    centres = [np.abs(pair).argmax(1).mean() for pair in found]
    assert np.ptp(centres) <= 2
    assert errors(found, ROOM)[0] < 0.5


def test_profile_with_seatings(pinna, good):
    cups = record(CUPS, *played())
    folder({"FL,FR": good, "headphones": cups, "Headphones-2": cups})
    found = responses(pinna, "-o", "p.pinna", names=["headphones", "headphones-2"])[0]
    assert errors(found, [CUPS[[0, 1], [0, 1]]] * 2)[0] < 0.5
    heard = bands(pinna.matrix("p.pinna")[:2]) + bands(found[0]) - bands(ROOM)
    assert np.ptp(heard[..., :21]) < 3


def test_headphones_alone(pinna):
    folder({"headphones": record(CUPS, *played())})
    assert "default head" in pinna("measure", "--from", "takes", "-o", "p.pinna").stderr


def test_another_rate(pinna, good):
    folder({})
    soundfile.write("takes/FL,FR.wav", scipy.signal.resample_poly(good, 2, 1), 2 * RATE, "FLOAT")
    assert errors(responses(pinna)[0], ROOM)[0] < 0.5


@pytest.mark.parametrize("signal", ["sweep", "tsp", "mls"])
def test_prepare(pinna, signal):
    pinna("measure", "--prepare", "a/b", "--signal", signal, "--seconds", 0.7, "--repeats", 2)
    lead, turn = played(**json.loads(pathlib.Path("a/b/measurement.json").read_text()))
    expected = np.block([[lead, turn, 0 * turn], [lead, 0 * turn, turn]]).T / 4
    assert np.abs(soundfile.read("a/b/play-pair.wav")[0] - expected).max() < 1e-4
    shutil.copy("a/b/play-left.wav", "a/b/FC.wav")
    assert "has takes" in pinna.error("measure", "--prepare", "a/b")


def test_calibration(pinna, good):
    folder({"FL,FR": good, "headphones": record(CUPS, *played())})
    pathlib.Path("mic.txt").write_text('"Sens Factor =-1.2dB, SERNO: 1"\n20 0\n1000 0\n16000 4\n')
    pathlib.Path("right.csv").write_text("Hz;dB\n20;-1,5\n20000;-1,5\n")
    speaker = np.array([1, 0.5])
    soundfile.write("speaker.wav", speaker / 8, RATE, "FLOAT")
    names = ("FL", "headphones")
    plain = responses(pinna, names=names)[0]
    found = responses(pinna, "--mic-calibration", "mic.txt", "--mic-right", "right.csv",
                      names=names)[0]
    mics = np.array([np.maximum(np.log2(THIRDS / 1000), 0), 0 * THIRDS - 1.5])
    # docs/reference/eq.md holds each curve to 0.3 dB.
    for before, after in zip(plain, found):
        assert np.abs(bands(before) - bands(after) - mics).max() < 0.3
    found = responses(pinna, "--loudspeaker", "speaker.wav", names=names)[0]
    assert np.abs(bands(plain[0]) - bands(found[0]) - bands(speaker / 1.5)).max() < 0.3
    assert np.array_equal(plain[1], found[1])
    pathlib.Path("mic.txt").write_text("no table\n")
    line = pinna.error("measure", "--from", "takes", "-o", "p", "--mic-right", "mic.txt")
    assert "mic.txt: is not a table" in line


@pytest.mark.parametrize("text, right_db", [
    ("dB,Frequency\n1,20\n2,1000\n6,16000\n", 0),
    ("Gain (dB);Phase;Freq (Hz)\n1;0;20\n2;0;1000\n6;0;16000\n", 0),
    ("Frequency,Left,Right\n20,1,3\n1000,2,4\n16000,6,8\n", 2),
])
def test_calibration_is_read_by_its_header(pinna, good, text, right_db):
    folder({"FL,FR": good})
    pathlib.Path("mic.csv").write_text(text)
    plain = responses(pinna, names=("FL",))[0][0]
    found = responses(pinna, "--mic-calibration", "mic.csv", names=("FL",))[0][0]
    curve = np.interp(np.log(THIRDS), np.log([20, 1000, 16000]), [1, 2, 6])
    assert np.abs(bands(plain) - bands(found) - [curve, curve + right_db]).max() < 0.3


def hiss(good, level):
    return level * np.random.default_rng(3).standard_normal(good.shape)


@pytest.mark.parametrize("spoil, cause", [
    (lambda x: np.clip(5 * x, -1, 1), "clipped"),
    (lambda x: np.clip(x, -0.2, 0.2), "clipped"),
    (lambda x: 0 * x, "silent"),
    (lambda x: hiss(x, 0.003), "silent"),
    (lambda x: x * [1, 0], "silent in the right ear"),
    (lambda x: record(ROOM * [[[1]], [[0]]], *played()), "where SR should play"),
    (lambda x: x[:, 0], "mono"),
    (lambda x: x[:, [0, 0]], "mono"),
    (lambda x: x[:100], "too short"),
    (lambda x: x[:30000], "too short"),
    (lambda x: x[:65000], "too short"),
    (lambda x: x[22000:], "too short"),
    (lambda x: record(ROOM, *played(seconds=0.8)), "wrong sweep"),
    (lambda x: record(ROOM, *played(seconds=0.3)), "wrong sweep"),
    (lambda x: record(ROOM, *played("tsp")), "wrong sweep"),
    (lambda x: record(ROOM, *played("mls", 0.7)), "wrong sweep"),
    (lambda x: x / 8 + hiss(x, 0.02), "noisy"),
    (lambda x: x[:, ::-1], "swapped"),
])
def test_bad_take(pinna, good, spoil, cause):
    folder({"FL,FR": good, "SL,SR": spoil(good)})
    pathlib.Path("p.pinna").write_text("earlier")
    before = {file: file.read_bytes() for file in pathlib.Path().rglob("*.*")}
    line = pinna.error("measure", "--from", "takes", "-o", "p.pinna")
    assert line.startswith("pinna: takes/SL,SR.wav: ") and cause in line
    assert before == {file: file.read_bytes() for file in pathlib.Path().rglob("*.*")}


def test_bad_folder(pinna, good):
    def error(*args):
        return pinna.error("measure", "--from", "takes", *(args or ["-o", "p.pinna"]))

    folder({})
    assert "no takes" in error()
    folder({"headphones": record(CUPS, *played())[:, ::-1]})
    assert "swapped" in error()
    assert "would be lost" in error("-o", "takes/headphones.wav")
    assert "may be a take" in error("--responses", "takes")
    for change, cause in [({"version": 2}, "newer"), ({"repeats": -1}, "repeats"),
                          ({"signal": "pink"}, "pink"), ({"seconds": "x"}, "correct the file")]:
        folder({}, **change)
        assert cause in error()
    folder({"FL,FR": good, "FL": good})
    assert "both" in error()


def test_a_sweep_between_silences(pinna):
    lead, turn = played(gap_seconds=2)
    folder({"FL,FR": record(ROOM, lead, turn)})
    soundfile.write("s.wav", np.block([[lead, turn, 0 * turn], [lead, 0 * turn, turn]]).T, RATE)
    assert errors(responses(pinna, "--sweep", "s.wav")[0], ROOM)[0] < 0.5


def test_real_recordings(pinna, real_data):
    names = ("FL", "FR", "headphones")
    found, text = responses(pinna, "-o", "p.pinna", names=names, source=real_data / "sweeps")
    filters = pinna.matrix("p.pinna")
    bare = pinna.matrix("p.pinna", "--headphones", "none")
    assert len(filters) == 2
    for pair, side in zip(bare, (1, -1)):
        assert 180 < side * interaural(*pair[:, :np.abs(pair).argmax(1).min() + 100], RATE)[0] < 330
    for ear in [*found[0], *found[1]]:
        assert 0.2 * RATE < len(ear) < 0.8 * RATE
        assert db(np.abs(ear[:24]).max() / np.abs(ear).max()) < -50
        assert db(np.abs(ear[-2400:]).max() / np.abs(ear).max()) < -65
    for ear in range(2):
        size = 1 << 16
        inverse = np.fft.rfft(filters[ear, ear], size) / np.fft.rfft(bare[ear, ear], size)
        flat = bands(np.fft.irfft(inverse * np.fft.rfft(found[2][ear], size)), THIRDS[:21])
        print(text, np.round(flat - flat.mean(), 2))
        assert np.abs(flat - flat.mean()).max() < 1.5

    # Without the file of the sweep, Impulcifer's standard one serves.
    pathlib.Path("takes").mkdir()
    shutil.copy(real_data / "sweeps" / "FL,FR.wav", "takes")
    for one, other in zip(responses(pinna)[0], found):
        assert np.abs(bands(one) - bands(other)).max() < 0.01
