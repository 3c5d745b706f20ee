# SPDX-License-Identifier: GPL-2.0-or-later
"""A filter whose level nobody has set is announced if it is very loud."""

import numpy as np
import pytest

import support


def write_source(kind, gain_db):
    response = np.zeros((2, 32))
    response[:, 8] = 10 ** (gain_db / 20)
    if kind == "matrix":
        support.write_matrix("source.wav", np.stack([response] * 2), ["FL", "FR"])
        return ["source.wav"]
    support.write_sofa("source.sofa", np.tile(response, (12, 1, 1)),
                       support.ring(range(0, 360, 30)))
    return ["source.sofa", "--raw"]


@pytest.mark.parametrize("kind", ["matrix", "raw"])
def test_a_very_high_gain_is_named(pinna, kind):
    source = write_source(kind, 30)
    assert "very loud, with a gain of 30 dB" in pinna("design", *source, "-o", "p.pinna").stderr
    assert "very loud" in pinna("show", "p.pinna").stderr
    assert "very loud" in pinna("design", *write_source(kind, 11), "-o", "p.pinna").stderr
    assert pinna("design", *write_source(kind, 9), "-o", "p.pinna").stderr == ""


def test_a_source_whose_level_is_set_needs_no_warning(pinna):
    assert "loud" not in pinna("design", write_source("raw", 30)[0], "-o", "p.pinna").stderr
