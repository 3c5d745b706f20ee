# SPDX-License-Identifier: GPL-2.0-or-later
"""The live measurement on real ALSA devices: a second card, with a known filter, is the room."""

import numpy as np
import pytest

import rooms
from support import LAYOUTS, write_matrix

# The card's 5.1 is in ALSA's order, with its surrounds called RL and RR.
SPEAKERS = LAYOUTS["5.1"]

SCRIPT = """
pinna load --card Room --drc off ./room.wav
measure() {
    pinna measure --yes --speakers 5.1 --speaker-device hw:Room --headphone-device hw:Room \
        --mic-device hw:Room --takes takes --seconds 0.5 --gap 0.25 --repeats 1 --pause 0 \
        --buffer 1000 "$@"
}
measure --seatings 0 -o speakers.pinna >first 2>&1 || { cat first; exit 1; }
measure --seatings 1 -o both.pinna >second 2>&1 || { cat second; exit 1; }
"""


@pytest.fixture(scope="module")
def measured(guest):
    room = np.array([rooms.ears(azimuth) for azimuth in SPEAKERS.values()])
    write_matrix(guest.folder / "room.wav", room, SPEAKERS)
    guest.run(SCRIPT, "--param", "enable=1,1", "--param", "id=Pinna,Room")
    return guest


def test_the_measurement_returns_the_filter(measured, pinna):
    error = rooms.profile_error_db(pinna, measured.folder / "speakers.pinna", SPEAKERS, "5.1")
    print(f"worst error {error:.3f} dB")
    assert error < 0.1, measured.text("first")
    assert "hw:Room: is a Pinna card" in measured.text("first")


def test_a_second_run_adds_the_headphones(measured, pinna):
    text = measured.text("second")
    assert "has 3 of 4 takes" in text and "loudspeakers" not in text
    assert "headphones.wav" in pinna("show", measured.folder / "both.pinna").stdout
