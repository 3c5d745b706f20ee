# SPDX-License-Identifier: GPL-2.0-or-later
"""pinna heads, against a server on loopback. The checksums are real, so whole files are too."""

import json
import os
import pathlib
import resource

import numpy as np
import pytest

import autoeq_server

NAME = "pp2_HRIRs_measured.sofa"


class Files(dict):
    """Answers each request with the next of its replies, and the last one from then on."""

    def get(self, path, missing):
        replies = super().get(path, [missing])
        return replies.pop(0) if len(replies) > 1 else replies[0]


@pytest.fixture
def server(pinna, monkeypatch):
    server = autoeq_server.Server(0)
    server.files = Files()
    monkeypatch.setenv("PINNA_HUTUBS_URL", server.url)
    yield server
    server.stop()


@pytest.fixture
def whole(real_data):
    return (real_data / "hutubs" / NAME).read_bytes()


def folder():
    return pathlib.Path(os.environ["XDG_DATA_HOME"], "pinna", "heads")


def listed(pinna):
    return [head["name"] for head in json.loads(pinna("heads", "list", "--json").stdout)["heads"]]


def cut(data, at):
    return 200, {"Content-Length": len(data)}, data[:at]


def rest(data, at):
    return 206, {"Content-Range": f"bytes {at}-{len(data) - 1}/{len(data)}"}, data[at:]


@pytest.mark.slow
def test_all_are_fetched_once_with_progress_and_credit(pinna, server, real_data):
    for path in (real_data / "hutubs").glob("*.sofa"):
        server.files[path.name] = [path.read_bytes()]
    text = pinna("heads", "get").stdout
    assert server.url in text and "40 of 40" in text and "CC BY 4.0" in text
    assert listed(pinna)[:3] == ["pp2", "pp3", "pp4"] and len(listed(pinna)) == 40
    assert "0 new" in pinna("heads", "get").stdout and len(server.asked) == 40


def test_a_head_loads_by_name(pinna, server, whole, real_data):
    server.files[NAME] = [whole]
    pinna("heads", "get", "PP2")
    assert "Brinkmann" in pinna("heads", "list").stdout
    assert np.array_equal(pinna.matrix("pp2", "--raw"),
                          pinna.matrix(real_data / "hutubs" / NAME, "--raw"))
    assert "pp2" not in pinna("list").stdout


@pytest.mark.parametrize("reply, words", [
    (cut(b"x" * 9000, 5000), "cut short"), (b"x" * 9000, "checksum"), (b"", "checksum"),
    (b"x" * (5 << 20), "limit"), ((500, {}, "no"), "500"),
    ((200, {"Content-Type": "text/html"}, "<p>Log in"), "web page")],
    ids=["cut", "corrupt", "empty", "large", "error", "page"])
def test_a_bad_download_leaves_no_head(pinna, server, reply, words):
    server.files[NAME] = [reply]
    assert words in pinna.error("heads", "get")
    assert not listed(pinna) and not list(folder().glob("*.sofa"))
    assert "neither a file" in pinna.error("show", "pp2")


@pytest.mark.parametrize("kind", ["resumes", "ignores the range", "spoilt start"])
def test_a_cut_download_goes_on(pinna, server, whole, kind):
    first = cut(whole[::-1] if kind == "spoilt start" else whole, 700000)
    server.files[NAME] = {"resumes": [first, rest(whole, 700000)],
                          "ignores the range": [first, whole],
                          "spoilt start": [first, rest(whole, 700000), whole]}[kind]
    pinna.error("heads", "get", "pp2")
    pinna("heads", "get", "pp2")
    assert [path.name for path in folder().iterdir()] == ["pp2.sofa"]
    assert (folder() / "pp2.sofa").read_bytes() == whole


def test_without_room_no_head_is_left_and_a_damaged_one_is_replaced(pinna, server, whole):
    server.files[NAME] = [whole]
    pinna.error("heads", "get", "pp2",
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1 << 20, 1 << 20)))
    assert not list(folder().iterdir())
    (folder() / "pp2.sofa").write_bytes(whole[:-1])
    assert "1 new" in pinna("heads", "get", "pp2").stdout


def test_no_server_and_no_such_head(pinna):
    assert "PINNA_HUTUBS_URL" in pinna.error("heads", "get")
    assert "pp2" in pinna.error("heads", "get", "../x", status=2)
    assert "heads get" in pinna("heads", "list").stdout
