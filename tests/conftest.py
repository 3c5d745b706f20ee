# SPDX-License-Identifier: GPL-2.0-or-later
"""Fixtures for every pytest directory. Plain functions are in support.py."""

import os
import pathlib

import pytest

pytest.register_assert_rewrite("support")
import support  # noqa: E402


@pytest.fixture(scope="session", autouse=True)
def no_network():
    """Not a URL, so a test that has started no server of its own reaches none."""
    os.environ["PINNA_AUTOEQ_URL"] = os.environ["PINNA_HUTUBS_URL"] = "none"


@pytest.fixture
def pinna(tmp_path, tmp_path_factory, monkeypatch):
    """The program under test, in an empty working directory, with no head chosen."""
    monkeypatch.setenv("PINNA_STATE_DIR", str(tmp_path_factory.mktemp("state")))
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path_factory.mktemp("data")))
    monkeypatch.chdir(tmp_path)
    return support.Pinna()


@pytest.fixture(scope="session")
def real_data():
    """The folder of published measurements, which are not part of the project."""
    folder = pathlib.Path(os.environ.get("PINNA_DATA", support.TOP.parent / "shared" / "data"))
    if not (folder / "sofa").is_dir():
        pytest.skip("no real data; set PINNA_DATA to its folder")
    return folder.resolve()
