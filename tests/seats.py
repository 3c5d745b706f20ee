# SPDX-License-Identifier: GPL-2.0-or-later
"""A real pinna-server on a free port of the loopback interface."""

import http.client
import json
import struct
import subprocess
import urllib.parse
import zlib

import support

SERVER = support.PINNA.with_name("pinna-server")


def path(*parts):
    return "/v1/" + "/".join(urllib.parse.quote(part, safe="") for part in parts)


class Server:
    def __init__(self, folder, *options, program=None):
        self.command = [program or SERVER, "--data", folder, *map(str, options)]
        self.operator = subprocess.check_output([*self.command, "--new-token"], text=True).strip()
        self.port = 0
        self.start()

    def start(self, **options):
        self.process = subprocess.Popen([*self.command, "--listen", f"127.0.0.1:{self.port}"],
                                        stdout=subprocess.PIPE, text=True, **options)
        self.url = self.process.stdout.readline().split()[-1]
        self.port = int(self.url.rsplit(":", 1)[1])

    def kill(self):
        self.process.kill()
        self.process.communicate()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.terminate()
        self.process.communicate(timeout=30)
        assert self.process.returncode == 0

    def send(self, method, target, body=None, token=None, **headers):
        """Sends a request, as the operator by default, and returns its connection."""
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        headers = {name.replace("_", "-"): value for name, value in headers.items()}
        if token != "":
            headers["Authorization"] = f"Bearer {token or self.operator}"
        connection.request(method, target, json.dumps(body) if isinstance(body, dict) else body,
                           headers)
        return connection

    def call(self, *request, **options):
        return receive(self.send(*request, **options))

    def __call__(self, *request, **options):
        """The body of a reply that must be a success."""
        reply = self.call(*request, **options)
        assert reply.status < 300, reply.body
        return reply.body

    def token(self, role, seat=None):
        return self("POST", "/v1/tokens", {"role": role, "seat": seat})["token"]

    def enrol(self, listener, profile):
        self("PUT", path("listeners", listener))
        return self("PUT", path("listeners", listener, "profile"), profile)

    def assign(self, seat, listener):
        self("PUT", path("seats", seat))
        return self("PUT", path("seats", seat, "occupant"), {"listener": listener})

    def seating(self):
        return {seat["id"]: seat["listener"] for seat in self("GET", "/v1/seats")["seats"]}


def receive(connection):
    try:
        reply = connection.getresponse()
        reply.body = reply.read()
    finally:
        connection.close()
    if reply.getheader("Content-Type") == "application/json":
        reply.body = json.loads(reply.body)
    return reply


def small_profile(seed):
    """The version 1 fixture, made unique by a chunk that readers skip."""
    body = (support.FIXTURES / "profile-v1.pinna").read_bytes()[:-4]
    body += b"seed" + struct.pack("<II", 4, seed)
    body = body[:12] + struct.pack("<I", len(body) + 4) + body[16:]
    return body + struct.pack("<I", zlib.crc32(body))
