# SPDX-License-Identifier: GPL-2.0-or-later
"""Made-up speakers, each different, and earlier and louder in the nearer ear."""

import numpy as np

from support import random_responses

HESUVI = "FL.L FL.R SL.L SL.R BL.L BL.R FC.L FR.R FR.L SR.R SR.L BR.R BR.L FC.R"
SEVEN_ONE = "FL FR FC FC BL BR SL SR"
TAPS = 96


def make_pair(seed, name):
    pair = random_responses(1, TAPS, seed)[0] / 2
    pair[:, 0] = 0.5
    if name != "FC":
        far = int(name[1] == "L")
        pair[far] = np.pad(pair[far], (20, 0))[:TAPS] / 4
    return pair


PAIRS = {name: make_pair(seed, name) for seed, name in enumerate("FL FR FC BL BR SL SR".split())}


def pairs_of(names, pairs=PAIRS):
    """As [speaker, ear, tap]."""
    return np.array([pairs[name] for name in names.split()])


def tracks_of(order):
    """As [frame, track]; FL is both ears, FL.L is one, and - is a silent track."""
    tracks = []
    for item in order.split():
        name, _, ears = item.partition(".")
        tracks += [np.zeros(TAPS)] if name == "-" else [PAIRS[name]["LR".index(ear)]
                                                        for ear in ears or "LR"]
    return np.array(tracks).T
