# SPDX-License-Identifier: GPL-2.0-or-later
"""Invented people for a database, its container, and a reference for matching."""

import json
import pathlib
import struct
import zlib

import numpy as np
import scipy.signal
import soundfile

from support import SEVEN_AND_SURROUNDS, db, ring, write_sofa

SURROUND = [30, -30, 0, 110, -110]


def notch(hz, rate, taps):
    """An impulse with a dip of 12 dB, half an octave wide."""
    angle = 2 * np.pi * hz / rate
    width, middle = np.sin(angle) / 6, -2 * np.cos(angle)
    return scipy.signal.lfilter([1 + width / 2, middle, 1 - width / 2],
                                [1 + width * 2, middle, 1 - width * 2], np.eye(1, taps)[0])


def write_headphones(path, hz, rate=48000):
    soundfile.write(path, np.tile(notch(hz, rate, 64), (2, 1)).T / 2, rate, "FLOAT")
    return path


def head(hz, positions, rate=48000, taps=128):
    """Each ear's dip is at hz, and lower for a sound from the other side."""
    leftness = np.sin(np.radians(positions[:, 0])) * np.cos(np.radians(positions[:, 1]))
    responses = np.zeros((len(positions), 2, taps))
    for index, ear in np.ndindex(len(positions), 2):
        near = leftness[index] * (1 - 2 * ear)
        start = round(rate * 0.00033 * (1.5 - near))
        responses[index, ear, start:] = notch(hz * (1 + near / 10), rate, taps - start)
        responses[index, ear] *= 0.4 + 0.2 * near
    return responses


def write_person(folder, name, hz, rate=48000, positions=ring(SEVEN_AND_SURROUNDS)):
    """Someone whose headphones have their dip where the head has."""
    folder = pathlib.Path(folder)
    folder.mkdir(exist_ok=True)
    return (write_sofa(folder / f"{name}_HRIRs.sofa", head(hz, positions, rate), positions, rate),
            write_headphones(folder / f"{name}_headphones.wav", hz, rate))


def unpack(data):
    """The chunks of a database or a profile, as (tag, payload)."""
    assert struct.unpack_from("<II", data, 8) == (1, len(data))
    assert data[-4:] == struct.pack("<I", zlib.crc32(data[:-4]))
    at, chunks = 16, []
    while at < len(data) - 4:
        tag, size = struct.unpack_from("<4sI", data, at)
        chunks.append((tag, data[at + 8:at + 8 + size]))
        at += 8 + size + -size % 4
    return chunks


def pack(chunks, version=1):
    body = b"".join(struct.pack("<4sI", tag, len(data)) + data + bytes(-len(data) % 4)
                    for tag, data in chunks)
    data = b"\x89PINDB\r\n" + struct.pack("<II", version, len(body) + 20) + body
    return data + struct.pack("<I", zlib.crc32(data))


def read_head(path):
    """A profile's responses, as [direction, ear, tap]."""
    chunks = dict(unpack(pathlib.Path(path).read_bytes()))
    count = json.loads(chunks[b"SRCE"])["count"]
    return np.frombuffer(chunks[b"TAPS"], "<f4").reshape(count, 2, -1).astype(float)


class Reference:
    """Matching in double precision, on linear bins, with magnitudes alone."""

    def __init__(self, rate, size=4096):
        self.size, hz = size, np.fft.rfftfreq(size, 1 / rate)[1:]
        self.hz = hz[(hz >= 200) & (hz <= 15000)]
        self.kernel = np.exp(-0.5 * (12 * np.log2(hz / self.hz[:, None])) ** 2) / hz
        self.kernel /= self.kernel.sum(1, keepdims=True)
        self.weight = self.band(1000, 15000)

    def band(self, low, high):
        weight = ((self.hz >= low) & (self.hz <= high)) / self.hz
        return weight / weight.sum()

    def levels(self, responses):
        smooth = db(np.abs(np.fft.rfft(responses, self.size)[..., 1:]) ** 2 @ self.kernel.T) / 2
        return smooth - smooth[..., self.hz <= 1000].mean(-1, keepdims=True)

    def error(self, one, other):
        return np.sqrt((one - other) ** 2 @ self.weight).mean()

    def features(self, levels, weight):
        return (levels - (levels @ weight)[..., None]) * np.sqrt(weight)

    def regression(self, own, worn, heard):
        """From an ear's headphones, the others' [ear, bin], and their [ear, direction, bin]."""
        rows = self.features(worn - worn.mean(0), self.weight)
        gram = rows @ rows.T
        weights = np.linalg.solve(gram + 2 * gram.diagonal().mean() * np.eye(len(rows)),
                                  rows @ self.features(own - worn.mean(0), self.weight))
        return heard.mean(0) + np.tensordot(weights, heard - heard.mean(0), 1)

    def donor(self, own, worn, low, high):
        rows = self.features(worn, self.band(low, high))
        return np.argmax(rows @ self.features(own, self.band(low, high))
                         / np.linalg.norm(rows, axis=1))

    def bands(self, own, worn, heard):
        return np.where(self.hz < 4000, heard[self.donor(own, worn, 1000, 4000)],
                        heard[self.donor(own, worn, 4000, 15000)])
