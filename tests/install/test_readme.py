# SPDX-License-Identifier: GPL-2.0-or-later
"""The README's commands for trying Pinna: in a fresh clone of HEAD, with nothing cached."""

import re

import pytest

from machine import CHOSEN_SYSTEMS, System
from reader import type_quietly


@pytest.fixture(scope="module", params=CHOSEN_SYSTEMS)
def system(request, tmp_path_factory):
    with System(request.param, "base", tmp_path_factory.mktemp("readme")) as system:
        yield system


def test_demo(system):
    type_quietly(system, "make demo", "--no-cache")
    assert float(system.type("soxi -D build/demo.wav")) > 5


def test_check(system):
    assert re.search(r"^\d{3,} passed, 0 failed, \d+ skipped\n\Z",
                     type_quietly(system, "make check", "--no-cache"), re.M)
