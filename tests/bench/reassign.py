# SPDX-License-Identifier: GPL-2.0-or-later
"""Moves every listener to the next seat while all seats wait, and times the delivery."""

import concurrent.futures
import pathlib
import re
import tempfile
import time

import support
from seats import Server

SEATS = 500


def manifest(shift):
    return "seat,listener\n" + "".join(f"{n},{(n + shift) % SEATS}\n" for n in range(SEATS))


def download(connection):
    """Returns the revision and its size, without keeping the bytes."""
    reply, room, size = connection.getresponse(), bytearray(1 << 16), 0
    while got := reply.readinto(room):
        size += got
    connection.close()
    return reply.getheader("ETag"), size


def process_status(server, field):
    status = pathlib.Path(f"/proc/{server.process.pid}/status").read_text()
    return int(re.search(rf"{field}:\s*(\d+)", status)[1])


def measure(server, profile):
    tags = [f'"{server.enrol(str(n), profile)["revision"]}"' for n in range(SEATS)]
    server("PUT", "/v1/assignments", manifest(0))
    waiting = [server.send("GET", f"/v1/seats/{n}/profile?wait=60", If_None_Match=tags[n],
                           token=server.token("seat", str(n))) for n in range(SEATS)]
    assert process_status(server, "Threads") > SEATS
    start = time.monotonic()
    server("PUT", "/v1/assignments", manifest(1))
    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        delivered = list(pool.map(download, waiting))
    seconds = time.monotonic() - start
    assert delivered == [(tag, len(profile)) for tag in tags[1:] + tags[:1]]
    print(f"{SEATS} seats, {len(profile) / 1e6:.1f} MB each: delivered in {seconds:.2f} s; "
          f"the server's peak memory is {process_status(server, 'VmHWM') * 1024 / 1e6:.0f} MB")


with tempfile.TemporaryDirectory() as folder, Server(folder) as running:
    measure(running, support.Pinna()("design", "-o", "-", text=False).stdout)
