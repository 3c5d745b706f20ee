# SPDX-License-Identifier: GPL-2.0-or-later
"""pinna headphones, against a server on loopback."""

import json
import os
import pathlib
import re
import shutil

import pytest

from autoeq_server import RESULTS, Server, filter_of, folder_of, line_of

HD600 = f"{folder_of(*RESULTS[4])}/Sennheiser HD 600 ParametricEQ.txt"


@pytest.fixture
def server(pinna, tmp_path, monkeypatch):
    server = Server()
    monkeypatch.setenv("PINNA_AUTOEQ_URL", server.url + "/")
    for name in "XDG_CACHE_HOME", "XDG_DATA_HOME", "PINNA_STATE_DIR":
        monkeypatch.setenv(name, str(tmp_path / name))
    yield server
    server.stop()


def files(*folders):
    return {path: path.read_bytes() for folder in folders
            for path in pathlib.Path(folder).rglob("*") if path.is_file()}


def chosen():
    """Which result's filter the output has."""
    stored = pathlib.Path("PINNA_STATE_DIR/Pinna/output-1.eq").read_bytes()
    return RESULTS[int(re.search(rb'"hz": ?(\d+)', stored)[1]) - 1000]


def matches(pinna, text):
    return json.loads(pinna("headphones", "--search", text, "--json").stdout)["matches"]


@pytest.mark.parametrize("words, number", [
    ("hd650", 0), ("HD 650", 0), ("sennheiser hd-650", 0), ("hd650 --by crinacle|gras", 1),
    ("hd650 --by EARS", 2), ("hd650 2020", 3), ("wh1000xm5", 5), ("WH\u20111000XM5", 5),
    ("wh-1000xm5 anc off", 6), ("olufsen h9", 8), ("galaxy buds", 9), ("galaxybuds+", 10),
    ("KÜCHLER über 1", 11), ("acme one", 12)])
def test_a_name_is_forgiven_its_case_spaces_and_hyphens(pinna, server, words, number):
    done = pinna("headphones", *(word.replace("|", " ") for word in words.split()))
    assert chosen() == RESULTS[number]
    assert RESULTS[number][0] in done.stdout and RESULTS[number][1] in done.stdout
    assert server.url in done.stderr


@pytest.mark.parametrize("words, choices", [
    ("1000xm5", ["Sony WH-1000XM5", "Sony WF-1000XM5"]),
    ("one", ["Acme One", "Other Maker One"]),
    ("hd60", ["Sennheiser HD 600"]),
    ("model", ["--search"]),
    ("hd650 --by crinacle", ["crinacle on GRAS 43AG-7", "crinacle on EARS + 711"]),
    ("hd650 --by nobody", ["--search"]),
    ("hd651", ["--search"])])
def test_an_unclear_name_gives_choices_and_no_guess(pinna, server, words, choices):
    error = pinna.error("headphones", *words.split())
    assert all(choice in error for choice in choices)
    assert not files("PINNA_STATE_DIR") and len(server.asked) == 2


def test_with_no_recommendation_the_user_chooses(pinna, server):
    del server.files["README.md"]
    assert "--by 'crinacle on EARS + 711' or" in pinna.error("headphones", "hd650")
    pinna("headphones", "hd600")
    assert chosen() == RESULTS[4]


def test_a_search_names_who_measured_and_is_cached(pinna, server):
    found = matches(pinna, "hd650")
    assert [(row["model"], row["source"], row["rig"] or "") for row in found] == \
        [*sorted(RESULTS[:3]), RESULTS[3]]
    assert [row["source"] for row in found if row["recommended"]] == ["oratory1990", "Rtings"]
    done = pinna("headphones", "--search", "sony", "xm5")
    assert "by Rtings on Bruel & Kjaer 5128" in done.stdout and done.stdout.count("\n") == 3
    assert len(matches(pinna, "maker")) == 10000 - len(RESULTS) + 1
    assert server.asked == ["INDEX.md", "README.md"] and not done.stderr


def test_an_old_index_is_fetched_again_or_else_used(pinna, server):
    matches(pinna, "hd650")
    index, = pathlib.Path("XDG_CACHE_HOME").rglob("INDEX.md")
    server.files["INDEX.md"] += line_of("Brand New", "crinacle", "")
    assert not matches(pinna, "brand new")
    os.utime(index, (0, 0))
    assert matches(pinna, "brand new")
    os.utime(index, (0, 0))
    server.stop()
    assert "old index" in pinna("headphones", "--search", "brand new").stderr


def test_a_chosen_correction_is_kept_with_its_credit(pinna, server):
    pinna("headphones", "hd650")
    server.stop()
    shutil.rmtree("XDG_CACHE_HOME")
    shown = json.loads(pinna("headphones", "--json").stdout)["correction"]
    assert shown["name"] == "Sennheiser HD 650"
    assert "oratory1990" in shown["credit"] and "AutoEq" in shown["credit"]
    kept, = pathlib.Path("XDG_DATA_HOME").rglob("*.txt")
    assert kept.read_text() == f"# {shown['name']}: {shown['credit']}\n" + filter_of(RESULTS[0])
    assert "no correction" in pinna("headphones", "none").stdout
    pinna("headphones", "hd650")
    assert chosen() == RESULTS[0]


def test_an_index_in_another_encoding_is_the_same(pinna, server):
    for name in "INDEX.md", "README.md", HD600:
        server.files[name] = server.files[name].replace("\n", "\r\n").encode("utf-16")
    assert len(matches(pinna, "über")) == 1
    pinna("headphones", "hd600")
    pinna("headphones", "hd600")
    assert chosen() == RESULTS[4] and server.asked.count(HD600) == 1


def test_a_servers_text_stays_text(pinna, server):
    server.files["INDEX.md"] = "- [Odd \u009b2J%s](./a) by \x7f%n\n"
    assert pinna("headphones", "--search", "odd").stdout.split() == ["Odd", "?2J%s", "by", "?%n"]


def test_a_redirection_within_the_scheme_is_followed(pinna, server):
    server.files["moved"] = server.files[HD600]
    server.files[HD600] = 302, {"Location": f"{server.url}/moved"}, ""
    pinna("headphones", "hd600")
    assert chosen() == RESULTS[4]


def refused(pinna, *words):
    """The error of a choice that must leave all as it was."""
    pathlib.Path("own.txt").write_text(filter_of(RESULTS[9]))
    pinna("headphones", "own.txt")
    before = files("PINNA_STATE_DIR", "XDG_DATA_HOME")
    error = pinna.error("headphones", *words)
    assert files("PINNA_STATE_DIR", "XDG_DATA_HOME") == before
    return error


BAD_REPLIES = {
    "cut": (lambda text: (200, {"Content-Length": len(text) + 9}, text), "cut short"),
    "oversized": (lambda text: (200, {"Content-Length": 1 << 40}, text), "past the limit"),
    "endless": (lambda text: (200, {"Content-Length": None}, text + " " * (9 << 20)), "the limit"),
    "error": (lambda text: (503, {}, "Later"), "error 503"),
    "page": (lambda text: (200, {"Content-Type": "text/html"}, "<p>Log in"), "web page"),
    "unmarked page": (lambda text: "<html><p>Log in</html>", "is not a|is not AutoEq"),
    "empty": (lambda text: "", "is not a|is not AutoEq"),
    "to a file": (lambda text: (302, {"Location": "file:///dev/null"}, ""), "another scheme"),
    "to ftp": (lambda text: (302, {"Location": "ftp://127.0.0.1:1/"}, ""), "another scheme"),
}


@pytest.mark.parametrize("name", ["INDEX.md", HD600], ids=["index", "filter"])
@pytest.mark.parametrize("fault", BAD_REPLIES)
def test_a_bad_reply_gives_one_line_and_changes_nothing(pinna, server, name, fault):
    spoil, cause = BAD_REPLIES[fault]
    server.files[name] = spoil(server.files[name])
    assert re.search(cause, refused(pinna, "hd600"))
    assert bool(files("XDG_CACHE_HOME")) == (name == HD600)


def test_an_index_that_ends_within_a_line_is_refused(pinna, server):
    server.files["INDEX.md"] += "- [Sennheiser HD 8"
    assert "cut short" in refused(pinna, "hd600")


def test_a_failed_refresh_leaves_the_cache(pinna, server):
    matches(pinna, "hd650")
    before = files("XDG_CACHE_HOME")
    server.files["README.md"] = 500, {}, ""
    assert "error 500" in refused(pinna, "hd650", "--refresh")
    assert files("XDG_CACHE_HOME") == before


def test_no_network(pinna, server, monkeypatch):
    server.stop()
    assert "cannot be reached" in refused(pinna, "hd650")
    monkeypatch.setenv("PINNA_AUTOEQ_URL", "file:///dev")
    assert "https://" in refused(pinna, "hd650")


@pytest.mark.parametrize("model, path", [
    ("Bad", "./../secret"), ("Bad", "./a/../../secret"), ("Bad", "./a/.."), ("Bad", "./%2E%2e/b"),
    ("Bad", "./..%2fb"), ("Bad", "./%252e%252e/b"), ("Bad", "/secret"), ("Bad", "./..\\b"),
    ("Bad", "http://127.0.0.1:1/b"), ("../../Bad", "./a")])
def test_a_path_that_climbs_out_is_not_asked_for(pinna, server, model, path):
    server.files["INDEX.md"] = f"- [{model}]({path}) by someone\n"
    assert "leads out of the index" in refused(pinna, "bad")
    assert server.asked == ["INDEX.md", "README.md"]


def test_a_mistyped_file_is_not_looked_up(pinna, server):
    assert "check the path" in refused(pinna, "HD 650 ParametricEQ.txt")
    assert not server.asked
