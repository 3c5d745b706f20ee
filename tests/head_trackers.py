# SPDX-License-Identifier: GPL-2.0-or-later
"""Two devices that speak Android's head tracker protocol, as files for tests/uhid_tracker.c."""

import struct
import subprocess

import numpy as np
from scipy.spatial.transform import Rotation

import support

TAGS = {"page": 0x04, "usage": 0x08, "collection": 0xa0, "end": 0xc0, "id": 0x84, "bits": 0x74,
        "count": 0x94, "least": 0x14, "most": 0x24, "low": 0x34, "high": 0x44, "exponent": 0x54,
        "input": 0x80, "feature": 0xb0, "push": 0xa4, "pop": 0xb4}
MARK = b"#AndroidHeadTracker#1.0"


def items(text):
    """From words such as usage=0x544; a value takes as few bytes as hold it."""
    data = b""
    for name, _, value in (word.partition("=") for word in text.split()):
        number = int(value or "0", 0)
        signed = name in ("least", "most", "low", "high")
        size = next(size for size in (1, 2, 4)
                    if abs(number) < 1 << 8 * size - signed) if value else 0
        data += bytes([TAGS[name] | min(size, 3)]) + number.to_bytes(size, "little", signed=signed)
    return data


def switch(usage, bits, *selectors):
    return (f"usage={usage} least=0 most={len(selectors) - 1} bits={bits} count=1 collection=2 "
            + "".join(f"usage={selector} " for selector in selectors) + "feature=0 end ")


def vector(usage, bits, limit, exponent):
    most = 2 ** (bits - 1) - 1
    return (f"usage={usage} least=-{most} most={most} low=-{limit} high={limit} "
            f"exponent={exponent & 15} bits={bits} count=3 input=2 ")


DESCRIPTION = "usage=0x308 least=0 most=255 bits=8 count=23 feature=3 "
RESETS = "usage=0x546 least=0 most=255 low=0 high=0 exponent=0 bits=8 count=1 input=2 "
KEYBOARD = items("page=1 usage=6 collection=1 id=60 page=7 usage=4 bits=8 count=6 input=0 end")


def packed(*fields):
    """Each is (bits, number), from the lowest bit up."""
    whole = at = 0
    for bits, number in fields:
        whole |= (round(number) & (1 << bits) - 1) << at
        at += bits
    return whole.to_bytes((at + 7) // 8, "little")


class Usual:
    """As the protocol's own example has it."""

    descriptor = items(
        "page=0x20 usage=0xe1 collection=1 id=2 " + DESCRIPTION
        + "usage=0x302 count=16 feature=3 id=1 " + switch(0x316, 1, 0x840, 0x841)
        + switch(0x319, 1, 0x855, 0x851)
        + "usage=0x30e most=63 low=10 high=100 bits=6 exponent=13 feature=2 "
        + vector(0x544, 16, 314159265, -8) + vector(0x545, 16, 32, 0) + RESETS + "end")
    description = b"\2" + MARK + bytes(16)
    on = b"\1" + packed((1, 1), (1, 1), (6, 7))

    @staticmethod
    def report(turn, resets):
        return b"\1" + struct.pack("<6hB", *np.rint(turn / np.pi * 32767).astype(int), 0, 0, 0,
                                   resets)


class Other:
    """After a volume control; with other ids, orders and sizes, and nothing on a byte's edge."""

    descriptor = items(
        "page=12 usage=1 collection=1 id=3 usage=0xe9 most=1 bits=1 count=8 input=2 end "
        "page=0x20 usage=0xe1 collection=1 id=33 usage=0x302 bits=8 count=16 feature=3 "
        + DESCRIPTION + "id=9 push usage=0x30e most=1000 bits=10 count=1 exponent=13 feature=2 pop "
        + switch(0x319, 3, 0x851, 0x855) + switch(0x316, 3, 0x842, 0x840, 0x841)
        + "id=12 bits=3 input=3 " + RESETS + vector(0x545, 12, 32, 0)
        + vector(0x544, 22, 31416, -4) + "bits=7 count=1 input=3 end")
    description = b"\41" + bytes(16) + MARK
    on = b"\11" + packed((10, 20), (3, 0), (3, 2))

    @staticmethod
    def report(turn, resets):
        return b"\14" + packed((3, 5), (8, resets), (36, 0),
                               *[(22, part / 3.1416 * (2**21 - 1)) for part in turn], (7, 0))


def write(folder, device, poses):
    """poses has names for (yaw to the left, pitch up, roll to the right, resets)."""
    folder.mkdir()
    for name in "descriptor", "description", "on":
        (folder / name).write_bytes(getattr(device, name))
    for name, (*angles, resets) in poses.items():
        # x is to the right, y forward and z up.
        turn = Rotation.from_euler("ZXY", angles, degrees=True).as_rotvec()
        (folder / f"{name}.report").write_bytes(device.report(turn, resets))


def build(path):
    subprocess.run(["cc", "-O1", "-o", path, support.TOP / "tests/uhid_tracker.c"], check=True)
