# SPDX-License-Identifier: GPL-2.0-or-later
"""Running the program, making its input and measuring its output."""

import os
import pathlib
import struct
import subprocess

import netCDF4
import numpy as np
import pytest
import scipy.signal
import soundfile

TOP = pathlib.Path(__file__).resolve().parent.parent
FIXTURES = TOP / "tests" / "fixtures"
PINNA = pathlib.Path(os.environ.get("PINNA", TOP / "build" / "pinna")).resolve()
DEFAULT_HEAD = pathlib.Path("/usr/share/libmysofa/default.sofa")

# What was released at each of these commits keeps working.
RELEASES = ["62216d2"]

# Each layout's speakers in WAV order, with their azimuths.
LAYOUTS = {
    "stereo": {"FL": 30, "FR": -30},
    "5.1": {"FL": 30, "FR": -30, "FC": 0, "LFE": 0, "SL": 110, "SR": -110},
    "7.1": {"FL": 30, "FR": -30, "FC": 0, "LFE": 0, "BL": 150, "BR": -150, "SL": 90, "SR": -90},
}
SEVEN_AND_SURROUNDS = [0, 30, 90, 110, 150, 210, 250, 270, 330]

# ITU-R BS.1770-4, tables 1 and 2, for 48 kHz
K_WEIGHTING = [[1.53512485958697, -2.69169618940638, 1.19839281085285,
                1, -1.69065929318241, 0.73248077421585],
               [1, -2, 1, 1, -1.99004745483398, 0.99007225036621]]


def slow(*cases):
    """Cases for parametrize that are left to make check-slow."""
    return [pytest.param(*case if isinstance(case, tuple) else [case], marks=pytest.mark.slow)
            for case in cases]


def released(commit):
    """The folder with the programs of that release."""
    if subprocess.run(["git", "-C", TOP, "cat-file", "-e", commit], capture_output=True).returncode:
        pytest.skip(f"git's history does not reach {commit}")
    return pathlib.Path(subprocess.check_output([TOP / "tests/released", commit],
                                                text=True).strip())


class Pinna:
    """Calling it runs a command that must succeed."""

    def __init__(self, program=PINNA):
        self.program = program

    def run(self, *args, **options):
        options = {"capture_output": True, "text": True, "timeout": 120, **options}
        return subprocess.run([self.program, *map(str, args)], check=False, **options)

    def __call__(self, *args, **options):
        result = self.run(*args, **options)
        assert result.returncode == 0, result.stderr
        return result

    def error(self, *args, status=1, **options):
        """Runs a command that must fail with one line that has a cure, and returns the line."""
        result = self.run(*args, **options)
        assert result.returncode == status, result.stderr
        assert result.stderr.startswith("pinna: ") and result.stderr.count("\n") == 1
        assert "; " in result.stderr
        return result.stderr

    def matrix(self, *args):
        """The exported filter, as [input, ear, tap]."""
        self("export", *args, "--as", "matrix", "-o", "exported.wav")
        return read_matrix("exported.wav")

    def render(self, samples, *args, rate=48000, subtype="PCM_32", dtype="float64"):
        """Renders [frame, channel] to 32 bits, and returns [frame, ear]."""
        soundfile.write("in.wav", samples, rate, subtype)
        self("render", "--bits", "32", *args, "in.wav", "out.wav")
        return soundfile.read("out.wav", dtype=dtype)[0]


def read_matrix(path):
    tracks = soundfile.read(path)[0]
    return tracks.T.reshape(-1, 2, len(tracks))


def write_matrix(path, matrix, speakers, rate=48000):
    """Writes [input, ear, tap] as a source; speakers is a list of names."""
    taps = matrix.shape[-1]
    with soundfile.SoundFile(path, "w", rate, 2 * len(matrix), "FLOAT") as file:
        file.comment = f"Pinna matrix 1: {taps} taps: {' '.join(speakers)}"
        file.write(matrix.reshape(-1, taps).T)
    return path


def write_masked_wav(path, samples, mask, rate=48000):
    """Writes 32-bit integers as WAVE_FORMAT_EXTENSIBLE with a channel mask."""
    channels, data = samples.shape[1], samples.astype("<i4").tobytes()
    fmt = struct.pack("<HHIIHHHHI", 0xFFFE, channels, rate, rate * channels * 4, channels * 4,
                      32, 22, 32, mask) + bytes.fromhex("0100000000001000800000aa00389b71")
    body = b"WAVEfmt " + struct.pack("<I", len(fmt)) + fmt + b"data" + struct.pack("<I", len(data))
    pathlib.Path(path).write_bytes(b"RIFF" + struct.pack("<I", len(body + data)) + body + data)


def ring(azimuths, elevation=0):
    """Spherical positions, as SOFA has them."""
    return np.array([[azimuth, elevation, 1.5] for azimuth in azimuths], float)


def cartesian(positions):
    azimuth, elevation = np.radians(positions[:, :2].T)
    return positions[:, 2:] * np.stack([np.cos(elevation) * np.cos(azimuth),
                                        np.cos(elevation) * np.sin(azimuth),
                                        np.sin(elevation)], 1)


def write_sofa(path, responses, positions, rate=48000, delays=((0, 0),), kind="spherical",
               axes="MRN", view=((1, 0, 0),), **attributes):
    """Writes a head; axes names the dimensions of responses."""
    sizes = {"I": 1, "C": 3, **dict(zip(axes, responses.shape))}
    with netCDF4.Dataset(path, "w") as file:
        file.setncatts({"Conventions": "SOFA", "SOFAConventions": "SimpleFreeFieldHRIR",
                        "DataType": "FIR", **attributes})
        for name, size in sizes.items():
            file.createDimension(name, size)

        def put(name, dimensions, values, **more):
            if dimensions[0] == "?":
                dimensions = ("I" if len(values) == 1 else "M") + dimensions[1:]
            variable = file.createVariable(name, "f8", tuple(dimensions))
            variable[:] = values
            variable.setncatts(more)

        put("Data.IR", axes, responses)
        put("Data.SamplingRate", "I", [rate])
        put("Data.Delay", "?R", np.resize(delays, (len(delays), sizes["R"])))
        put("SourcePosition", "?C", positions, Type=kind,
            Units="degree, degree, metre" if kind == "spherical" else "metre")
        put("ListenerView", "?C", view, Type="cartesian", Units="metre")
    return path


def read_sofa(path):
    """Returns responses, spherical positions, rate, and delays as [measurement, ear]."""
    with netCDF4.Dataset(path) as file:
        file.set_auto_mask(False)
        responses = file["Data.IR"][:]
        return (responses, file["SourcePosition"][:], int(file["Data.SamplingRate"][0]),
                np.broadcast_to(file["Data.Delay"][:], responses.shape[:2]))


def nearest(positions, azimuth):
    """The index of the position nearest to a horizontal direction, and the angle to it."""
    cosines = cartesian(positions) @ cartesian(ring([azimuth]))[0] / positions[:, 2] / 1.5
    return cosines.argmax(), np.degrees(np.arccos(np.clip(cosines.max(), -1, 1)))


def random_responses(count, taps, seed=1):
    """Dense decaying noise, [count, ear, tap], exact as float32, with a gain near -12 dB."""
    responses = np.random.default_rng(seed).standard_normal((count, 2, taps))
    responses *= np.exp(-3 * np.arange(taps) / taps)
    responses *= 0.25 / np.linalg.norm(responses, axis=-1, keepdims=True)
    return responses.astype(np.float32).astype(float)


def noise(frames, channels, peak=0.5, seed=2):
    """Uniform noise as 32-bit integers."""
    limit = int(peak * (2**31 - 1))
    return np.random.default_rng(seed).integers(-limit, limit, (frames, channels), np.int32)


def convolve(samples, matrix):
    """The reference: [frame, input] through [input, ear, tap] in double precision."""
    return scipy.signal.fftconvolve(samples.T[:, None, :], matrix, axes=-1).sum(0).T


def db(ratio):
    return 20 * np.log10(np.maximum(np.abs(ratio), 1e-30))


def rms_db(samples):
    return db(np.sqrt(np.mean(np.square(samples))))


def response(taps, rate, frequencies):
    """The complex gain of the filters along the last axis."""
    return taps @ np.exp(-2j * np.pi * np.outer(np.arange(taps.shape[-1]), frequencies) / rate)


def pink_loudness(paths):
    """In LU, of pink noise through all of [..., tap] at 48 kHz, against one straight path."""
    hz = np.fft.rfftfreq(1 << 16, 1 / 48000)[30:27000]
    weight = np.abs(scipy.signal.sosfreqz(K_WEIGHTING, hz, fs=48000)[1]) ** 2 / hz
    power = np.abs(np.fft.rfft(paths, 1 << 16)[..., 30:27000]) ** 2
    return 10 * np.log10((power * weight).sum() / weight.sum())


def interaural(left, right, rate):
    """The left ear's lead in microseconds, below 1.5 kHz, and its extra level in dB."""
    size, fine = 1 << (len(left) + 2048).bit_length(), 16
    cross = np.fft.rfft(right, size) * np.conj(np.fft.rfft(left, size))
    cross[np.fft.rfftfreq(size, 1 / rate) > 1500] = 0
    lags = np.arange(-fine * rate // 1000, fine * rate // 1000)
    lead = lags[np.fft.irfft(cross, fine * size)[lags].argmax()]
    return 1e6 * lead / fine / rate, rms_db(left) - rms_db(right)


def write_small_head(path):
    """The default head's horizontal plane, which a guest designs from in little time."""
    responses, positions, rate, _ = read_sofa(DEFAULT_HEAD)
    kept = (positions[:, 1] == 0) & (np.round(positions[:, 0]) % 15 == 0)
    write_sofa(path, responses[kept, :, :192], positions[kept], rate)


def trim(frames):
    """Without the silence at either end."""
    heard = np.flatnonzero(frames.any(axis=1))
    return frames[heard[0]:heard[-1] + 1]


def peak_filter(hz, gain_db, q):
    """A line of AutoEq's, and its gain in dB at 48 kHz as a function of frequencies."""
    w, a = 2 * np.pi * hz / 48000, 10 ** (gain_db / 40)
    alpha = np.sin(w) / (2 * q)
    zeros, poles = ([1 + x, -2 * np.cos(w), 1 - x] for x in (alpha * a, alpha / a))
    return (f"Filter 1: ON PK Fc {hz} Hz Gain {gain_db} dB Q {q}\n",
            lambda at: db(scipy.signal.freqz(zeros, poles, at, fs=48000)[1]))
