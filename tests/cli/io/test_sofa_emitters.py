# SPDX-License-Identifier: GPL-2.0-or-later
"""SOFA files with several speakers in each measurement."""

import netCDF4
import numpy as np
import pytest

from speakers import PAIRS, SEVEN_ONE, pairs_of
from support import cartesian, random_responses, ring

AZIMUTHS = {"SR": -90, "FC": 0, "FL": 30, "BL": 135, "FR": -30, "BR": -135, "SL": 90}
CONVENTIONS = {"MREN": "MultiSpeakerBRIR", "MRNE": "GeneralFIR-E"}


def write(axes, responses, azimuths, views, delays, delay_axes, kind="cartesian"):
    """responses are [measurement, ear, emitter, tap]; the listener sits off the origin."""
    emitters = ring(azimuths)
    variables = {
        "Data.IR": (axes, responses.transpose(["MREN".index(axis) for axis in axes]), None),
        "Data.SamplingRate": ("I", [48000], None),
        "Data.Delay": (delay_axes, delays, None),
        "ListenerPosition": ("IC", [[2, 1, 1]], "cartesian"),
        "SourcePosition": ("IC", [[2, 1, 1]], "cartesian"),
        "ListenerView": ("MC", ring(views), "spherical"),
        "EmitterPosition": ("ECI", (cartesian(emitters) if kind == "cartesian"
                                    else emitters)[..., None], kind),
    }
    with netCDF4.Dataset("room.sofa", "w") as file:
        file.setncatts({"Conventions": "SOFA", "SOFAConventions": CONVENTIONS[axes]})
        for name, size in {"I": 1, "C": 3, **dict(zip("MREN", responses.shape))}.items():
            file.createDimension(name, size)
        for name, (dimensions, values, coordinates) in variables.items():
            variable = file.createVariable(name, "f8", tuple(dimensions), zlib=True)
            variable[:] = values
            if coordinates:
                variable.Type = coordinates
    return "room.sofa"


@pytest.mark.parametrize("axes, kind", [("MREN", "cartesian"), ("MRNE", "spherical")])
@pytest.mark.parametrize("delay_axes", ["IR", "MR", "IRE", "MRE"])
def test_a_surround_set_is_heard_facing_forward(pinna, axes, kind, delay_axes):
    forward = np.stack([PAIRS[name] for name in AZIMUTHS], 1)
    shape = [{"I": 1, "M": 3, "R": 2, "E": 7}[axis] for axis in delay_axes]
    delays = np.random.default_rng(1).integers(0, 9, shape)
    path = write(axes, np.stack([-forward, forward, 2 * forward]), AZIMUTHS.values(),
                 [-20, 0, 20], delays, delay_axes, kind)
    full = np.broadcast_to(delays.reshape(shape[0], 2, -1), (3, 2, 7))[1]
    found = pinna.matrix(path, "--raw")
    assert len(found) == 8
    for name, pair, expected in zip(SEVEN_ONE.split(), found, pairs_of(SEVEN_ONE)):
        for ear, delay in enumerate(full[:, list(AZIMUTHS).index(name)]):
            assert np.abs(pair[ear, delay:delay + expected.shape[1]] - expected[ear]).max() < 1e-7


@pytest.mark.parametrize("axes", CONVENTIONS)
def test_a_turning_listener_makes_surround_of_two_speakers(pinna, axes):
    responses = random_responses(8, 32).reshape(4, 2, 2, 32)
    path = write(axes, responses, [30, -30], [0, -80, 80, 30], [[0, 0]], "IR")
    expected = responses[[0, 0, 3, 3, 1, 2], :, [0, 1, 0, 0, 0, 1]]
    assert np.abs(pinna.matrix(path, "--raw") - expected).max() < 1e-7
