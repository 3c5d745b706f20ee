# SPDX-License-Identifier: GPL-2.0-or-later
"""In a login under PipeWire: a sitting at the panel, as a Wayland client.

The compositor runs in a window of an X server, so that xdotool is its mouse and keyboard.
"""

import glob
import os
import pathlib
import subprocess
import time

from driver import (Panel, after_a_load, first_to_sound, report, run, start_display, status,
                    take_steps, until)

HOME = pathlib.Path.home()
SWAY = """
default_border none
xwayland disable
swaybg_command -
output * mode 1000x900
"""
seen = {"failed": []}


def start_compositor():
    (HOME / "sway.conf").write_text(SWAY)
    compositor = subprocess.Popen(
        ["sway", "-c", HOME / "sway.conf"],
        env={**os.environ, "WLR_BACKENDS": "x11", "WLR_RENDERER": "pixman"})
    folder = os.environ["XDG_RUNTIME_DIR"]
    os.environ.update(SWAYSOCK=until(lambda: glob.glob(f"{folder}/sway-ipc.*"))[0],
                      WAYLAND_DISPLAY=until(lambda: glob.glob(f"{folder}/wayland-?"))[0],
                      GDK_BACKEND="wayland")
    until(lambda: "X11-1" in run("swaymsg", "-t", "get_outputs"))
    return compositor


def window_at(x, y):
    return run("xdotool", "mousemove", x, y, "getmouselocation").split("window:")[1].strip()


def default_sink():
    return subprocess.run(["pactl", "get-default-sink"], capture_output=True,
                          text=True).stdout.strip()


def first_run(panel):
    panel.at("Welcome")
    panel.press("Set up")
    until(lambda: default_sink() == "pinna")
    seen["link"] = until(lambda: run("systemctl", "--user", "show", "-P", "ExecStart",
                                     "pinna-link-Pinna").strip())
    panel.find("Built-in", "label")
    button = panel.find("Hear the speakers", "push button")
    seen["announced"] = first_to_sound(lambda: button.do_action(0))
    panel.press("Continue")
    panel.at("Pinna")


def plug(panel):
    run("rig", "plug-usb")
    seen["plugged"] = panel.find("USB", "label").get_name()


def restart_the_servers(panel):
    run("systemctl", "--user", "restart", "pipewire", "wireplumber", "pipewire-pulse")
    until(lambda: default_sink() == "pinna")
    until(lambda: "pinna.output" in run("pactl", "list", "sink-inputs"))
    after_a_load(lambda: panel.press("Game"))
    seen["preset"] = status()["filter"]["name"]
    speaker = panel.find("rear right", "push button")
    seen["clicked"] = first_to_sound(lambda: speaker.do_action(0))


def choose_a_file(panel):
    run("xdotool", "windowfocus", panel.window, "key", "ctrl+o")
    until(lambda: "Open a head" in run("swaymsg", "-t", "get_tree"))
    time.sleep(4)
    run("xdotool", "key", "ctrl+l", "sleep", 2, "key", "ctrl+a", "sleep", 1)
    run("xdotool", "type", "--delay", 400, "/eq.txt")
    time.sleep(2)
    after_a_load(lambda: run("xdotool", "key", "Return"))
    seen["chosen"] = report("set")["eq"]


def drop_a_file(panel):
    source = subprocess.Popen(
        ["/usr/bin/python3", pathlib.Path(__file__).with_name("drag_source.py"),
         HOME / "a & b.sofa"], env={**os.environ, "GTK_A11Y": "none"})
    try:
        until(lambda: '"Files"' in run("swaymsg", "-t", "get_tree"))
        time.sleep(2)
        panel.mouse(750, 400, "mousedown", 1)
        for x in 720, 650, 550, 450, 300, 250:
            panel.mouse(x, 400, "sleep", 1)
        after_a_load(lambda: panel.mouse(250, 410, "mouseup", 1))
        seen["dropped"] = status()["filter"]["name"]
    finally:
        source.kill()


def hide(panel):
    run("swaymsg", "workspace", 2)
    time.sleep(25)
    before = panel.wakeups()
    time.sleep(5)
    seen["wakeups"] = panel.wakeups() - before
    run("pinna", "load", "music")
    run("swaymsg", "workspace", 1)
    panel.find("music · stereo")


def close(panel):
    before = status()["filter"]
    panel.press("Responses")
    panel.at("Responses")
    panel.find("their responses")
    panel.shoot("responses")
    run("swaymsg", '[title="^Pinna$"] kill')
    until(lambda: panel.process.poll() is not None)
    seen["exit"] = panel.process.returncode
    seen["unchanged"] = status()["filter"] == before and default_sink() == "pinna"
    seen["doctor"] = subprocess.run(["pinna", "doctor"]).returncode


def main():
    display = start_display()
    compositor = start_compositor()
    try:
        take_steps(Panel(window_at(100, 100)), seen, first_run, plug, restart_the_servers,
                   choose_a_file, drop_a_file, hide, close)
    finally:
        compositor.terminate()
        display.terminate()


main()
