# SPDX-License-Identifier: GPL-2.0-or-later
"""What the programs of each release store opens today, and means the same."""

import json
import pathlib

import numpy as np
import pytest

import support
from people import write_person
from seats import Server, path

pytestmark = pytest.mark.slow


@pytest.fixture(params=support.RELEASES)
def old(request, pinna):
    return support.Pinna(support.released(request.param) / "pinna")


def assert_holds(new, old, where=""):
    """JSON may only have grown."""
    if isinstance(old, dict):
        for key in old:
            assert key in new, f"{where}.{key} has gone"
            assert_holds(new[key], old[key], f"{where}.{key}")
    elif isinstance(old, list):
        assert len(new) == len(old), where
        for pair in zip(new, old):
            assert_holds(*pair, f"{where}[]")
    else:
        assert new == (pytest.approx(old, abs=0.011) if isinstance(old, float) else old), where


@pytest.mark.parametrize("options", [
    ["film", "--layout", "7.1", "--dialogue", 4], ["night", "--eq", "eq.txt", "--soft", 6000],
    ["--speakers", "30,-30"], ["--swing", "twist", "--room", "none"]], ids=lambda words: words[0])
def test_a_profile_gives_the_same_filter(pinna, old, options):
    pathlib.Path("eq.txt").write_text(support.peak_filter(900, -6, 1)[0])
    old("design", *options, "-o", "old.pinna")
    then = old.matrix("old.pinna")
    np.testing.assert_allclose(pinna.matrix("old.pinna"), then, atol=1e-5)
    assert_holds(*(json.loads(program("show", "old.pinna", "--json").stdout)
                   for program in (pinna, old)))


def test_a_matrix_is_read_back(pinna, old):
    old("export", "music", "--as", "matrix", "-o", "old.wav")
    np.testing.assert_array_equal(pinna.matrix("old.wav"), support.read_matrix("old.wav"))


def test_a_database_opens_and_grows(pinna, old):
    for name, hz in ("a", 6000), ("b", 7000):
        write_person("in", name, hz)
    old("db", "import", "old.db", "in")
    assert_holds(*(json.loads(program("db", "list", "old.db", "--json").stdout)
                   for program in (pinna, old)))
    write_person("in", "c", 8000)
    assert "1 added, 0 replaced, 2 there" in pinna("db", "import", "old.db", "in").stdout


def test_the_servers_store_opens_and_serves_the_old_client(old, tmp_path, monkeypatch):
    old("design", "-o", "old.pinna")
    profile = pathlib.Path("old.pinna").read_bytes()
    with Server(tmp_path / "data", program=old.program.with_name("pinna-server")) as server:
        server.enrol("Zoë", profile)
        server.assign("1", "Zoë")
        seat, operator = server.token("seat", "1"), server.operator
        then = {name: server("GET", path(name)) for name in ("seats", "listeners")}
    with Server(tmp_path / "data") as server:
        assert server("GET", path("seats", "1", "profile"), token=seat) == profile
        assert_holds({name: server("GET", path(name)) for name in then}, then)
        monkeypatch.setenv("PINNA_SERVER", server.url)
        monkeypatch.setenv("PINNA_TOKEN", operator)
        server("PUT", path("seats", "2"))
        old("seat", "assign", "2", "Zoë")
        assert server.seating() == {"1": None, "2": "Zoë"}
