# SPDX-License-Identifier: GPL-2.0-or-later
"""The live measurement on real ALSA devices: a second card, with a known filter, is the room."""

import numpy as np
import pytest

import rooms
from support import LAYOUTS, write_matrix

pytestmark = pytest.mark.slow

# The card's 5.1 is in ALSA's order, with its surrounds called RL and RR.
SPEAKERS = LAYOUTS["5.1"]

SCRIPT = """
pinna load --card Room --drc off ./room.wav
pinna measure --yes --speaker-set 5.1 --speaker-device hw:Room --headphone-device hw:Room \
    --mic-device hw:Room --takes takes --seconds 0.5 --gap 0.25 --repeats 1 --pause 0 \
    --buffer 1000 --seatings {seatings} -o {profile}
"""


def measure(guest, **choices):
    done = guest.run(SCRIPT.format(**choices), "--param", "enable=1,1", "--param", "id=Pinna,Room")
    return done.stdout + done.stderr


@pytest.fixture(scope="module")
def first_run(guest):
    room = np.array([rooms.ears(azimuth) for azimuth in SPEAKERS.values()])
    write_matrix(guest.folder / "room.wav", room, SPEAKERS)
    return measure(guest, seatings=0, profile="speakers.pinna")


@pytest.mark.ci
def test_the_measurement_returns_the_filter(guest, first_run, pinna):
    error = rooms.profile_error_db(pinna, guest.folder / "speakers.pinna", SPEAKERS, "5.1")
    print(f"worst error {error:.3f} dB")
    assert error < 0.1, first_run
    assert "hw:Room: is a Pinna card" in first_run


def test_a_second_run_adds_the_headphones(guest, first_run, pinna):
    text = measure(guest, seatings=1, profile="both.pinna")
    assert "has 3 of 4 takes" in text and "loudspeakers" not in text
    assert "headphones.wav" in pinna("show", guest.folder / "both.pinna").stdout
