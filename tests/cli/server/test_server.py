# SPDX-License-Identifier: GPL-2.0-or-later
"""The server's API, its guards, and what survives a crash."""

import contextlib
import http.client
import itertools
import re
import resource
import shutil
import signal
import socket
import sqlite3
import subprocess
import threading
import time

import pytest

from seats import SERVER, Server, path, receive, small_profile
from support import FIXTURES, TOP

# Who may, besides the operator; "own" is the seat in the path.
ROUTES = {
    "GET self": {"station", "own", "other"}, "GET tokens": set(), "POST tokens": set(),
    "DELETE tokens/*": set(), "GET listeners": set(), "GET listeners/*": {"station"},
    "PUT listeners/*": set(), "DELETE listeners/*": set(), "GET listeners/*/profile": set(),
    "PUT listeners/*/profile": {"station"}, "GET seats": set(), "GET seats/*": set(),
    "PUT seats/*": set(), "DELETE seats/*": set(), "PUT seats/*/occupant": set(),
    "DELETE seats/*/occupant": set(), "GET seats/*/profile": {"own"},
    "POST assignments": set(), "PUT assignments": set(),
}
AWKWARD = ["O'Brien \"Bo\"", "a/b/../c", "..", "$(touch x); `y` | &", "Zoë 李", "100%25+1?x#y",
           "'); DROP TABLE seats; --", "x" * 128]


@pytest.fixture
def server(tmp_path):
    with Server(tmp_path / "data") as running:
        yield running


def everything_in(folder):
    return b"".join(file.read_bytes() for file in folder.rglob("*") if file.is_file())


def wait_at(server, seat, token):
    tag = server.call("GET", path("seats", seat, "profile")).getheader("ETag")
    return server.send("GET", path("seats", seat, "profile") + "?wait=50", token=token,
                       If_None_Match=tag)


def test_every_route_is_guarded(server):
    table = re.findall(r'{ "(\w+)", "/v1/(.*?)"', (TOP / "helper/server/routes.c").read_text())
    assert {" ".join(row) for row in table} == set(ROUTES)
    revoked = server("POST", "/v1/tokens", {"role": "operator"})
    server("DELETE", f"/v1/tokens/{revoked['id']}")
    tokens = {"station": server.token("station"), "own": server.token("seat", "1"),
              "other": server.token("seat", "2")}
    for route, allowed in ROUTES.items():
        method, target = route.replace("*", "1").replace(" ", " /v1/").split()
        for bad in ("", "0" * 64, server.operator[:-1], revoked["token"]):
            assert server.call(method, target, token=bad).status == 401, route
        for who, token in tokens.items():
            status = server.call(method, target, token=token).status
            assert status != 401 and (status == 403) == (who not in allowed), (route, who)
    assert server.call("GET", "/nowhere", token="").status == 401
    assert server.call("GET", "/nowhere").status == 404


@pytest.mark.parametrize("target", sorted({route.split()[1] for route in ROUTES}))
def test_a_wrong_method_is_told_the_right_ones(server, target):
    reply = server.call("PATCH", "/v1/" + target.replace("*", "1"))
    assert reply.status == 405
    assert reply.getheader("Allow").split(", ") == [
        route.split()[0] for route in ROUTES if route.split()[1] == target]


@pytest.mark.slow
def test_a_connection_past_the_limit_is_not_served_until_another_ends(tmp_path):
    limit = 2000
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if hard < 2 * limit:
        pytest.skip("too few files may be open")
    with contextlib.ExitStack() as stack:
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, 2 * limit), hard))
        stack.callback(resource.setrlimit, resource.RLIMIT_NOFILE, (soft, hard))
        server = stack.enter_context(Server(tmp_path / "data", "--timeout", 600))

        def is_served(patience_s):
            """Leaves the connection open."""
            held.append(stack.enter_context(socket.create_connection(("127.0.0.1", server.port))))
            held[-1].settimeout(patience_s)
            try:
                held[-1].sendall(request)
                return held[-1].recv(4096).startswith(b"HTTP/1.1 200")
            except (TimeoutError, ConnectionError):
                held[-1].close()
                return False

        held = []
        request = (f"GET /v1/self HTTP/1.1\r\nHost: x\r\n"
                   f"Authorization: Bearer {server.operator}\r\n\r\n").encode()
        assert all(is_served(60) for _ in range(limit))
        assert not is_served(1)
        held[0].sendall(request)
        while b"HTTP/1.1 200" not in (reply := held[0].recv(4096)):
            assert reply, "a connection within the limit was closed"
        held[1].close()
        assert any(is_served(1) or time.sleep(0.1) for _ in range(100))


def test_identifiers_stay_text(server):
    for number, name in enumerate(AWKWARD):
        server.enrol(name, small_profile(number))
        server.assign(name, name)
        assert server("GET", path("seats", name, "profile"),
                      token=server.token("seat", name)) == small_profile(number)
    assert server.seating() == dict(zip(AWKWARD, AWKWARD))
    for bad in ["", "a%00b", "a%0Ab", "%FF", "%20a", "x" * 129, "%41" * 400]:
        assert server.call("PUT", "/v1/listeners/" + bad).status == 400, bad


def test_a_waiting_seat_hears_of_each_change(server):
    token = server.token("seat", "A")
    server.enrol("one", small_profile(1))
    for change, status, body in [
        (lambda: server.assign("A", "one"), 200, small_profile(1)),
        (lambda: server.enrol("one", small_profile(2)), 200, small_profile(2)),
        (lambda: server.assign("B", "one"), 204, b""),
        (lambda: server("POST", "/v1/assignments", "seat,listener\nA,one"), 200, small_profile(2)),
        (lambda: server("DELETE", "/v1/listeners/one"), 204, b""),
        (lambda: server("DELETE", "/v1/tokens/2"), 401, None),
    ]:
        waiting = wait_at(server, "A", token)
        time.sleep(0.05)
        change()
        reply = receive(waiting)
        assert reply.status == status and body in (None, reply.body)
    assert server.call("GET", "/v1/seats/A/profile?wait=1", If_None_Match='"none"').status == 304
    assert server.call("GET", "/v1/seats/A/profile?wait=61").status == 400


def test_nothing_lingers(server, tmp_path):
    token = server.token("station")
    server.enrol("very-private-name", small_profile(1))
    server.enrol("very-private-name", small_profile(2))
    server.assign("A", "very-private-name")
    assert len(list(tmp_path.glob("data/profiles/*"))) == 1
    server("DELETE", "/v1/listeners/very-private-name")
    kept = everything_in(tmp_path)
    assert not any(text.encode() in kept for text in ("very-private", "PINNA", token))
    assert (tmp_path / "data").stat().st_mode & 0o077 == 0


def test_a_bad_upload_keeps_the_old_profile(server, tmp_path):
    good = small_profile(1)
    server.enrol("one", good)
    for bad in (b"", b"RIFF", good[:-9], good[:99] + b"?" + good[100:]):
        assert server.call("PUT", "/v1/listeners/one/profile", bad).status == 400
    assert server.call("PUT", "/v1/listeners/two/profile", good).status == 404
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (100, 100))
    assert server.call("PUT", "/v1/listeners/one/profile", small_profile(2)).status == 500
    assert server("GET", "/v1/listeners/one/profile") == good
    assert len(list(tmp_path.glob("data/profiles/*"))) == 1


@pytest.mark.parametrize("target, limit", [("listeners/x/profile", 64 << 20), ("listeners/x", 0),
                                           ("assignments", 4 << 20), ("seats/x/occupant", 4096)])
def test_a_large_body_is_refused_unsent(server, target, limit):
    assert server.call("PUT", "/v1/" + target, Content_Length=str(limit + 1)).status == 413
    assert server.call("PUT", "/v1/" + target, Transfer_Encoding="chunked").status == 411


def test_slow_clients_time_out(tmp_path):
    with Server(tmp_path, "--timeout", 1) as server:
        head = f"POST /v1/tokens HTTP/1.1\r\nAuthorization: Bearer {server.operator}\r\n"
        server("PUT", "/v1/seats/A")
        waiting = wait_at(server, "A", None)
        with socket.create_connection(("127.0.0.1", server.port), 20) as idle:
            for start in (head + "X: ", head + "Content-Length: 4000\r\n\r\n"):
                with socket.create_connection(("127.0.0.1", server.port)) as slow:
                    slow.sendall(start.encode())
                    with pytest.raises(ConnectionError):
                        for _ in range(200):
                            slow.sendall(b" ")
                            time.sleep(0.1)
            assert idle.recv(1) == b""
        server.enrol("one", small_profile(1))
        server.assign("A", "one")
        assert receive(waiting).status == 200


@pytest.mark.parametrize("text, encoding", [
    ("seat,listener\n1 A,Zoë\n2,\n,\"Roe, R\"\n", "utf-8"),
    ("Flight 7\r\n\r\nListener;Meal;SEAT\r\nZoë;fish;1 A\r\n;;2\r\nRoe, R;;\r\n;;\r\n", "cp1252"),
    ('"Seat"\t"Listener"\r"1 A"\t Zoë \r2\r\tRoe, R', "utf-16"),
])
def test_manifests_as_people_save_them(server, text, encoding):
    assert server("PUT", "/v1/assignments", text.encode(encoding)) == {
        "seats": 2, "listeners": 2, "guessed_encoding": encoding == "cp1252"}
    assert server.seating() == {"1 A": "Zoë", "2": None}
    assert server("GET", path("listeners", "Roe, R"))["seat"] is None


def test_a_manifest_is_all_or_nothing(server):
    server("PUT", "/v1/assignments", "seat,listener\nA,one\nB,two\nC,three")
    server("POST", "/v1/assignments", "seat,listener\nA,two\nB,one")
    for rows, cause in [("A,x\nA,y", "line 3"), ("A,x\nB,x", "twice"), ("A,x,y", "quotes"),
                        ('A,"x\ny"', "one line"), ("A,x\n" * 20001, "20000")]:
        assert cause in server.call("PUT", "/v1/assignments",
                                    "seat,listener\n" + rows).body["error"]
    for headless in ("A,one", ""):
        assert server.call("PUT", "/v1/assignments", headless).status == 400
    assert server.seating() == {"A": "two", "B": "one", "C": "three"}
    server("PUT", "/v1/assignments", "seat,listener\nA,one")
    assert server.seating() == {"A": "one", "B": None, "C": None}


def test_a_kill_loses_nothing_that_was_acknowledged(server, tmp_path):
    acknowledged, numbers = [], itertools.count()

    def write():
        with contextlib.suppress(OSError, http.client.HTTPException):
            for number in numbers:
                server.enrol(str(number), small_profile(number))
                acknowledged.append(number)

    for kill in range(8):
        writers = [threading.Thread(target=write) for _ in range(3)]
        enough = len(acknowledged) + 3
        for writer in writers:
            writer.start()
        while len(acknowledged) < enough and writers[0].is_alive():
            time.sleep(0.003 * (kill + 1))
        server.kill()
        for writer in writers:
            writer.join()
        server.start()
    stored = [int(row["id"]) for row in server("GET", "/v1/listeners")["listeners"]
              if row["revision"]]
    assert len(acknowledged) >= 24 and set(acknowledged) <= set(stored)
    assert all(server("GET", f"/v1/listeners/{n}/profile") == small_profile(n) for n in stored)
    assert len(list(tmp_path.glob("data/profiles/*"))) == len(stored)


def refusal(*options):
    done = subprocess.run([SERVER, *options], capture_output=True, text=True, timeout=20)
    assert done.returncode and done.stderr.count("\n") == 1
    return done.stderr


def test_version_1_is_read_and_a_later_one_refused(tmp_path):
    (tmp_path / "profiles").mkdir()
    shutil.copy(FIXTURES / "profile-v1.pinna", tmp_path / "profiles" / ("ab" * 32))
    with contextlib.closing(sqlite3.connect(tmp_path / "seats.db", isolation_level=None)) as db:
        db.executescript((FIXTURES / "seats-v1.sql").read_text())
        with Server(tmp_path) as server:
            assert server.seating() == {"12A": "L-0042"}
            assert server("GET", "/v1/seats/12A/profile", token="fixture").startswith(b"\x89PINNA")
        db.execute("PRAGMA user_version = 2")
    assert "later release" in refusal("--data", tmp_path)


def test_a_start_deletes_only_its_own_orphans(tmp_path):
    with Server(tmp_path) as server:
        owned = server.enrol("one", small_profile(1))["revision"]
    for name in ("mine.pinna", "ab" * 32, ".pinna-7-0.tmp"):
        (tmp_path / "profiles" / name).write_bytes(small_profile(2))
    with Server(tmp_path):
        assert {file.name for file in tmp_path.glob("profiles/*")} == {owned, "mine.pinna"}
    (tmp_path / "seats.db").unlink()
    for words in (["--new-token"], ["--listen", "127.0.0.1:0"]):
        assert "no seats.db" in refusal("--data", tmp_path, *words)
    assert (tmp_path / "profiles" / owned).exists()


def test_a_payment_counts_though_sigchld_was_ignored(tmp_path):
    with Server(tmp_path, "--payment", "/bin/true", "--payment-timeout", 5) as server:
        server.kill()
        server.start(preexec_fn=lambda: signal.signal(signal.SIGCHLD, signal.SIG_IGN))
        assert server.enrol("one", small_profile(1))["revision"]


def test_a_token_that_cannot_be_printed_is_a_failure(tmp_path):
    with open("/dev/full", "w") as full:
        done = subprocess.run([SERVER, "--data", tmp_path, "--new-token"], stdout=full,
                              stderr=subprocess.PIPE, text=True)
    assert done.returncode == 1 and "standard output" in done.stderr


def test_the_first_start_shows_a_token(tmp_path):
    with subprocess.Popen([SERVER, "--data", tmp_path / "new", "--listen=127.0.0.1:0"],
                          stdout=subprocess.PIPE, text=True, env={}) as process:
        first = process.stdout.readline()
        process.terminate()
    assert re.fullmatch(r"Operator's token: [0-9a-f]{64}\n", first)


def test_refusals_at_the_start(server, tmp_path):
    other = ["--data", tmp_path / "other"]
    assert "another pinna-server" in refusal("--data", tmp_path / "data")
    assert "--insecure" in refusal(*other, "--listen", "0.0.0.0:0")
    assert "in use" in refusal(*other, "--listen", f"127.0.0.1:{server.port}")
    assert "numeric" in refusal(*other, "--listen", "127.0.0.1:70000")
    assert "numeric" in refusal(*other, "--listen", "[::1:0")
    assert "--key" in refusal(*other, "--cert", TOP / "VERSION")
    assert "PEM" in refusal(*other, "--listen", "127.0.0.1:0", "--cert", TOP / "VERSION",
                            "--key", TOP / "VERSION")
    assert "cannot run" in refusal(*other, "--payment", tmp_path / "none")
    assert "--data" in refusal()
