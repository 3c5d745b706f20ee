# SPDX-License-Identifier: GPL-2.0-or-later
"""Times a search of a cached index of headphones, beside a command that does nothing."""

import os
import tempfile
import time

import support
from autoeq_server import Server

ENTRIES = 10000
RUNS = 20


def seconds_for(pinna, *words):
    start = time.monotonic()
    pinna(*words)
    return time.monotonic() - start


def measure(pinna):
    search = "headphones", "--search", "hd650"
    assert "HD 650" in pinna(*search).stdout
    pairs = [(seconds_for(pinna, *search), seconds_for(pinna, "--version")) for _ in range(RUNS)]
    searching, starting = map(min, zip(*pairs))
    print(f"{ENTRIES} entries: a cached search takes {searching:.3f} s, "
          f"{searching / starting:.1f} times as long as pinna --version")


with tempfile.TemporaryDirectory() as folder:
    server = Server(ENTRIES)
    os.environ.update(PINNA_AUTOEQ_URL=server.url, XDG_CACHE_HOME=folder, XDG_DATA_HOME=folder,
                      PINNA_STATE_DIR=folder)
    measure(support.Pinna())
    assert server.asked == ["INDEX.md", "README.md"]
    server.stop()
