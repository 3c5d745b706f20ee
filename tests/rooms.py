# SPDX-License-Identifier: GPL-2.0-or-later
"""A known room for the live measurement, and how far a result is from it."""

import numpy as np

from support import db, response

RATE = 48000
TAPS = 256


def ears(azimuth):
    """[ear, tap] for a speaker: the direct sound, and a reflection in each ear."""
    side = np.sin(np.radians(azimuth))
    taps = np.zeros((2, TAPS))
    for ear, towards in enumerate((side, -side)):
        taps[ear, 40 - round(15 * towards)] = 0.3 + 0.15 * towards
        taps[ear, 140 + round(azimuth / 5) + 7 * ear] = 0.04
    return taps


def error_db(measured, true):
    """The worst error in [speaker, ear, tap] from 100 Hz to 16 kHz, in gain or phase.

    All share one unknown gain, and both ears of a speaker one unknown delay.
    """
    hertz = np.linspace(100, 16000, 400)
    lags = abs(measured[:, 0]).argmax(-1) - abs(true[:, 0]).argmax(-1)
    ratio = response(measured, RATE, hertz) / response(true, RATE, hertz)
    ratio *= np.exp(2j * np.pi * lags[:, None, None] * hertz / RATE)
    return db(1 + abs(ratio / np.median(abs(ratio)) - 1).max())


def profile_error_db(pinna, profile, speakers, layout):
    """The same for a stored profile; speakers maps the layout's names to azimuths."""
    matrix = pinna.matrix(profile, "--raw", "--layout", layout)
    real = [i for i, name in enumerate(speakers) if name != "LFE"]
    return error_db(matrix[real], np.array([ears(azimuth) for azimuth in speakers.values()])[real])
