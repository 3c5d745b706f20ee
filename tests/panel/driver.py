# SPDX-License-Identifier: GPL-2.0-or-later
"""Works the panel as a screen reader and a mouse would. It needs a session bus of its own."""

import json
import os
import pathlib
import subprocess
import time
import traceback

from gi import require_version

require_version("Atspi", "2.0")
from gi.repository import Atspi, GLib  # noqa: E402

PATIENCE_S = 60
ROLES = {"grouping": "panel", "switch": "check box", "entry": "text"}
PAGES = ["Pinna", "Welcome", "Headphones", "Quiz", "More options", "Responses", "Checks"]


def run(*words):
    return subprocess.check_output([*map(str, words)], text=True)


def report(*words):
    return json.loads(run("pinna", *words, "--json"))


def until(condition):
    """Returns its first true result."""
    end = time.monotonic() + PATIENCE_S
    while time.monotonic() < end:
        try:
            if found := condition():
                return found
        except GLib.Error:
            pass  # A widget went while it was looked at.
        time.sleep(0.3)
    raise TimeoutError(f"{condition.__code__.co_filename}:{condition.__code__.co_firstlineno}")


def status():
    return report("status")


def after_a_load(act):
    before = status()["loads"]
    act()
    until(lambda: status()["loads"] > before)


def first_to_sound(act):
    """The speakers that the card's meters show first."""
    with subprocess.Popen(["timeout", str(PATIENCE_S), "pinna", "status", "--watch", "--json"],
                          stdout=subprocess.PIPE, text=True) as watch:
        watch.stdout.readline()
        act()
        for line in watch.stdout:
            levels = json.loads(line)["levels"]["speakers_dbfs"]
            if any(levels.values()):
                watch.terminate()
                return [name for name in levels if levels[name]]
    raise TimeoutError("nothing sounded")


def take_steps(panel, seen, *steps):
    """Goes on after one that fails, and leaves what they have seen in seen.json."""
    try:
        for step in steps:
            print(f"{time.monotonic():.0f} s: {step.__name__}", flush=True)
            try:
                step(panel)
            except (TimeoutError, GLib.Error):
                traceback.print_exc()
                seen["failed"].append(step.__name__)
                run("xwd", "-silent", "-root", "-out", f"failed-{step.__name__}.xwd")
    finally:
        pathlib.Path("seen.json").write_text(json.dumps(seen))
        panel.process.kill()


def start_display():
    """A server that picks a free number tells it once it is ready."""
    server = subprocess.Popen(
        "Xvfb -displayfd 1 -screen 0 1024x1200x24 -nolisten tcp -extension GLX".split(),
        stdout=subprocess.PIPE, text=True)
    os.environ.update(DISPLAY=f":{server.stdout.readline().strip()}", GSK_RENDERER="cairo",
                      GDK_BACKEND="x11", GSETTINGS_BACKEND="memory", GIO_USE_VFS="local",
                      GTK_USE_PORTAL="0", ADW_DISABLE_PORTAL="1", GDK_DEBUG="gl-disable")
    return server


def role_of(node):
    """The names of roles differ between versions."""
    role = node.get_role_name()
    return "push button" if "button" in role else ROLES.get(role, role)


def descendants(node):
    """All but what is inside a page that has a title."""
    for index in range(node.get_child_count()):
        if child := node.get_child_at_index(index):
            yield child
            if child.get_name() not in PAGES or role_of(child) != "panel":
                yield from descendants(child)


class Panel:
    def __init__(self, window=None, **environment):
        """Under Wayland, window is the compositor's X window, which the panel fills."""
        self.process = subprocess.Popen(["pinna-panel"], env={**os.environ, **environment})
        Atspi.set_timeout(PATIENCE_S * 1000, PATIENCE_S * 1000)
        self.root = until(lambda: Atspi.get_desktop(0).get_child_at_index(0))
        self.root.set_cache_mask(Atspi.Cache.NONE)
        self.window = window or until(lambda: subprocess.run(
            "xdotool search --onlyvisible --name ^Pinna$".split(), capture_output=True,
            text=True).stdout.strip())
        self.known, self.scope = {}, self.root
        self.title = until(lambda: next(
            (node for node in descendants(self.root)
             if node.get_role_name() == "label" and node.get_name() in PAGES), None))

    def at(self, title):
        """Waits for that page to be in front, and from then on looks inside it."""
        until(lambda: self.title.get_name() == title)
        self.scope = self.root
        self.scope = self.kept(title, "panel")

    def find(self, name, role=None, outside=False):
        """The first whose name holds that text."""
        return until(lambda: next(
            (node for node in descendants(self.root if outside else self.scope)
             if name in node.get_name() and role in (None, role_of(node))), None))

    def back(self, title):
        self.find("Back", "push button", outside=True).do_action(0)
        self.at(title)

    def kept(self, name, role):
        """The same for a widget that lasts, since a search is slow."""
        key = self.scope.path, name, role
        if key not in self.known:
            self.known[key] = self.find(name, role)
        return self.known[key]

    def press(self, name, role="push button"):
        self.kept(name, role).do_action(0)

    def centre(self, name, role):
        box = self.kept(name, role).get_extents(Atspi.CoordType.WINDOW)
        return box.x + box.width // 2, box.y + box.height // 2

    def mouse(self, x, y, *then):
        run("xdotool", "mousemove", "--window", self.window, x, y, *then, "sleep", 0.3)

    def wakeups(self):
        return sum(int(line.split()[1]) for task in os.scandir(f"/proc/{self.process.pid}/task")
                   for line in open(f"{task.path}/status") if line.startswith("voluntary"))

    def shoot(self, name):
        """With PINNA_SHOTS, leaves pictures of the page at two widths."""
        for width in (360, 520) if os.environ.get("PINNA_SHOTS") else ():
            run("xdotool", "windowsize", self.window, width, 1100 if "home" in name else 700,
                "sleep", 2)
            run("xwd", "-silent", "-id", self.window, "-out", f"{name}-{width}.xwd")

    def close(self):
        self.process.terminate()
        return self.process.wait(PATIENCE_S)
