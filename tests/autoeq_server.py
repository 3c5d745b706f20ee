# SPDX-License-Identifier: GPL-2.0-or-later
"""A stand-in for AutoEq's results, on loopback. Its corrections are made up."""

import http.server
import threading
import urllib.parse

# (model, source, rig); each model's first is the recommended one.
RESULTS = [
    ("Sennheiser HD 650", "oratory1990", ""),
    ("Sennheiser HD 650", "crinacle", "GRAS 43AG-7"),
    ("Sennheiser HD 650", "crinacle", "EARS + 711"),
    ("Sennheiser HD 650 (2020)", "Rtings", "HMS II.3"),
    ("Sennheiser HD 600", "oratory1990", ""),
    ("Sony WH-1000XM5", "Rtings", "Bruel & Kjaer 5128"),
    ("Sony WH-1000XM5 (ANC off)", "Rtings", "Bruel & Kjaer 5128"),
    ("Sony WF-1000XM5", "crinacle", "711"),
    ("Bang & Olufsen H9 [3rd gen] (pads: 100% #2?)", "Kuulokenurkka", ""),
    ("Samsung Galaxy Buds", "crinacle", "711"),
    ("Samsung Galaxy Buds+", "crinacle", "711"),
    ("Küchler Über 1", "crinacle", "711"),
    ("Acme One", "crinacle", "711"),
    ("Other Maker One", "crinacle", "711"),
]


def folder_of(model, source, rig):
    return f"{source}/{rig} over-ear/{model}".replace("/ ", "/")


def line_of(model, source, rig, credit=True):
    link = urllib.parse.quote(folder_of(model, source, rig), safe="/()[]&+")
    return f"- [{model}](./{link})" + f" by {source}{rig and ' on '}{rig}" * credit + "\n"


def filter_of(result):
    """Each result's has a frequency of its own."""
    return ("Preamp: -3.0 dB\n"
            f"Filter 1: ON PK Fc {1000 + RESULTS.index(result)} Hz Gain 3.0 dB Q 1.00\n")


class Handler(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        path = urllib.parse.unquote(self.path).removeprefix("/results/")
        self.server.asked.append(path)
        reply = self.server.files.get(path, (404, {"Content-Type": "text/html"}, "<p>No"))
        status, headers, body = reply if isinstance(reply, tuple) else (200, {}, reply)
        body = body.encode() if isinstance(body, str) else body
        self.send_response(status)
        for name, value in {"Content-Length": len(body), **headers}.items():
            if value is not None:
                self.send_header(name, value)
        self.end_headers()
        try:
            self.wfile.write(body)
        except ConnectionError:
            pass

    def log_message(self, *arguments):
        pass


class Server(http.server.ThreadingHTTPServer):
    """files maps a path to a text, or to (status, headers, text); asked lists the requests."""

    def __init__(self, entries=10000):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url, self.asked = f"http://127.0.0.1:{self.server_port}/results", []
        results = RESULTS + [(f"Maker{n % 97} Model {n}x", "crinacle", "711")
                             for n in range(entries - len(RESULTS))]
        best = {result[0]: result for result in reversed(results)}.values()
        self.files = {
            "INDEX.md": "# Index\nAll results.\n\n" + "".join(line_of(*r) for r in sorted(results)),
            "README.md": "# Recommended\n" + "".join(line_of(*r, credit=False) for r in best),
            **{f"{folder_of(*r)}/{r[0]} ParametricEQ.txt": filter_of(r) for r in RESULTS}}
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def stop(self):
        self.shutdown()
        self.server_close()


if __name__ == "__main__":
    print(Server().url, flush=True)
    threading.Event().wait()
