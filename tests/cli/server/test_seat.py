# SPDX-License-Identifier: GPL-2.0-or-later
"""pinna seat at the operator's desk and at a station, with the real server."""

import http.server
import json
import os
import pathlib
import subprocess
import threading
import time

import pytest

import rooms
from live_room import Terminal
from people import write_person
from seats import Server, receive, small_profile
from support import FIXTURES, LAYOUTS, ring

PROFILE = FIXTURES / "profile-v1.pinna"
NAME = "Zoë O'B/$(touch owned)"
QUICK = ("--yes --seconds 0.5 --gap 0.25 --repeats 1 --pause 0 --layout stereo "
         "--speaker-device speakers --headphone-device cups --mic-device mics").split()

# It notes each call, and then does as the file "mood" says.
TILL = """#!/bin/sh
printf '%s\\t%s\\t%s\\n' "$PINNA_IDEMPOTENCY_KEY" "$PINNA_LISTENER" "$1" >>calls
. ./mood
"""


@pytest.fixture
def start(pinna, monkeypatch):
    def started(*options):
        server = Server("data", *options)
        monkeypatch.setenv("PINNA_SERVER", server.url)
        monkeypatch.setenv("PINNA_TOKEN", server.operator)
        return server
    return started


@pytest.fixture
def server(start):
    with start() as running:
        running("PUT", "/v1/listeners/one")
        yield running


@pytest.fixture
def till(start):
    pathlib.Path("till").write_text(TILL)
    os.chmod("till", 0o755)
    with start("--payment", "./till", "--payment-arg", "5 $EUR; x", "--payment-timeout", 2) as up:
        yield up


def mood(script):
    pathlib.Path("mood").write_text(script)


def calls():
    return [line.split("\t") for line in pathlib.Path("calls").read_text().splitlines()]


def fetch(server):
    pathlib.Path("got.pinna").write_bytes(server("GET", "/v1/listeners/one/profile"))
    return "got.pinna"


def test_the_operators_day(pinna, server):
    pathlib.Path("seat.token").write_text(pinna("seat", "token", "seat", "..").stdout, "utf-16")
    assert "may not" in pinna.error("seat", "list", "--token-file", "seat.token")
    assert "no listener" in pinna.error("seat", "assign", "..", NAME)
    pinna("seat", "add", NAME)
    assert "no seat" in pinna.error("seat", "assign", "B", NAME)
    assert "no profile yet" in pinna("seat", "assign", "..", NAME).stderr
    pinna("seat", "enrol", NAME, "--profile", PROFILE, "--yes")
    assert pinna("seat", "list").stdout.splitlines()[1] == f"..\t{NAME}\town"
    pinna("seat", "release", "..")
    pathlib.Path("m.csv").write_text(f"seat,listener\nB,{NAME}\n")
    pinna("seat", "assign", "--manifest", "m.csv", "--replace")
    assert server.seating() == {"..": None, "B": NAME}
    pinna("seat", "forget", NAME)
    listed = json.loads(pinna("seat", "list", "listeners", "--json").stdout)
    assert [row["id"] for row in listed["listeners"]] == ["one"]
    assert pinna("seat", "list", "tokens").stdout.splitlines()[2].startswith("2\tseat\t..\t-")
    pinna("seat", "revoke", 2)
    assert "revoked" in pinna.error("seat", "list", "--token-file", "seat.token")
    assert "not a token" in pinna.error("seat", "list", env={"PINNA_TOKEN": "a\r\nX: y"})
    assert "https://" in pinna.error("seat", "list", "--server", "m.csv", status=2)


def test_another_web_server_is_no_success(pinna):
    class Welcome(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            self.rfile.read(int(self.headers.get("Content-Length", 0)))
            self.send_response(200)
            self.end_headers()
            self.wfile.write(b"<p>Welcome</p>")

        do_POST = do_DELETE = do_GET

    with http.server.HTTPServer(("127.0.0.1", 0), Welcome) as other:
        threading.Thread(target=other.serve_forever, args=(0.01,), daemon=True).start()
        env = {"PINNA_SERVER": f"http://127.0.0.1:{other.server_port}", "PINNA_TOKEN": "t"}
        for words in ("list", "list --json", "token station", "forget one"):
            assert "is a pinna-server" in pinna.error("seat", *words.split(), env=env)
        other.shutdown()


def test_tls(pinna, start):
    subprocess.run("openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 "
                   "-subj /CN=test -addext subjectAltName=IP:127.0.0.1 -keyout key -out cert"
                   .split(), check=True, capture_output=True)
    with start("--cert", "cert", "--key", "key") as server:
        assert server.url.startswith("https:")
        assert "--ca" in pinna.error("seat", "list")
        pinna("seat", "add", "one", "--ca", "cert")
        pinna("seat", "enrol", "one", "--ca", "cert", "--profile", PROFILE, "--yes")
    assert "pinna-server runs" in pinna.error("seat", "list")


def test_a_station_measures_and_keeps_no_recording(pinna, server, room, monkeypatch):
    os.mkdir("scratch")
    monkeypatch.setenv("TMPDIR", os.path.abspath("scratch"))
    monkeypatch.setenv("PINNA_TOKEN", server.token("station"))
    assert "no listener" in pinna.error("seat", "enrol", "two", *QUICK)
    assert not os.path.exists("played.log")
    pinna("seat", "enrol", "one", *QUICK, "--seatings", 0)
    assert rooms.profile_error_db(pinna, fetch(server), LAYOUTS["stereo"], "stereo") < 0.5

    os.mkdir("people")
    for i in range(3):
        write_person(pathlib.Path("people"), f"s{i}", 6000 + 500 * i, 48000,
                     ring(range(0, 360, 20)))
    pinna("db", "import", "e.db", "people")
    assert "replace" in pinna("seat", "enrol", "one", *QUICK, "--db", "e.db").stdout
    assert "matched in e.db" in pinna("show", fetch(server)).stdout
    measured = sorted(pathlib.Path("people").glob("s1*"), key=os.path.getsize)[0]
    pinna("seat", "enrol", "one", "--yes", "--db", "e.db", "--match", measured)
    assert f"{measured.name} matched" in pinna("show", fetch(server)).stdout
    assert not os.listdir("scratch")


def test_payment_follows_acceptance(till, room):
    till("PUT", "/v1/listeners/one")
    words = ["seat", "enrol", "one", "--profile", str(PROFILE), "--headphone-device", "cups"]
    with Terminal(*words) as user:
        assert "Payment is taken" in user.read()
        assert "not accepted" in user.answer("m")
    assert not os.path.exists("calls")
    mood("echo card declined; exit 1")
    with Terminal(*words) as user:
        user.read()
        assert "your profile" in user.answer()
        assert "card declined" in user.answer("k")
        mood("")
        assert "Enrolled one" in user.answer()


def test_failed_payments_store_nothing_and_share_one_key(pinna, till):
    words = ["seat", "enrol", NAME, "--profile", PROFILE, "--yes"]
    pinna("seat", "add", NAME)
    for script, cause in [("echo card declined; exit 3", "card declined, status 3"),
                          ("kill -9 $$", "signal 9"),
                          ("(sleep 2.5; touch late) & yes", "within 2 s")]:
        mood(script)
        assert cause in pinna.error(*words)
        assert not os.listdir("data/profiles")
    mood("")
    pinna(*words)
    pinna(*words)
    assert len(calls()) == 4 and all(call == [calls()[0][0], NAME, "5 $EUR; x"] for call in calls())
    pinna(*words, "--block", 512)
    assert len(calls()) == 5 and calls()[4][0] != calls()[0][0]
    time.sleep(0.6)
    assert not os.path.exists("late") and not os.path.exists("owned")


def test_a_crash_during_payment_keeps_the_key(till):
    till("PUT", "/v1/listeners/one")
    mood("while [ -s mood ]; do sleep 0.05; done")
    first = till.send("PUT", "/v1/listeners/one/profile", small_profile(1))
    while not os.path.exists("calls"):
        time.sleep(0.01)
    assert till.call("PUT", "/v1/listeners/one/profile", small_profile(1)).status == 409
    till.kill()
    with pytest.raises(ConnectionError):
        receive(first)
    mood("")
    till.start()
    till.enrol("one", small_profile(1))
    assert len(calls()) == 2 and calls()[0] == calls()[1]
