# SPDX-License-Identifier: GPL-2.0-or-later
"""In the guest: one sitting at the panel. What each step came to goes into seen.json."""

import os
import pathlib
import time

import autoeq_server
from driver import (Atspi, Panel, after_a_load, first_to_sound, report, run, start_display, status,
                    take_steps, until)

seen = {"failed": []}


def is_on(node):
    return node.get_state_set().contains(Atspi.StateType.CHECKED)


def without_the_module(panel):
    panel.at("Checks")
    seen["finding"] = panel.find("snd-pinna", "label").get_name()
    panel.shoot("doctor")
    run("modprobe", "snd-pinna")


def first_run(panel):
    panel.at("Welcome")
    panel.press("Set up")
    seen["route"] = until(lambda: status()["route"])["device"]
    button = panel.find("Hear the speakers", "push button")
    seen["announced"] = first_to_sound(lambda: button.do_action(0))
    panel.shoot("welcome")
    panel.press("Continue")
    panel.at("Pinna")


def switch_and_preset(panel):
    seen["virtualised"] = [status()["virtualised"]]
    for _ in range(2 if seen["virtualised"][0] else 3):
        until(lambda: is_on(panel.kept("Surround", "check box")) == seen["virtualised"][-1])
        after_a_load(lambda: panel.press("Surround", "check box"))
        seen["virtualised"].append(status()["virtualised"])
    after_a_load(lambda: panel.press("Game"))
    seen["preset"] = status()["filter"]
    panel.find("game · 7.1")


def speakers(panel):
    x, y = panel.centre("The room from above", "image")
    panel.mouse(*panel.centre("front left", "push button"), "mousedown", 1)
    for step in (70, 80), (90, 40), (100, 100):
        panel.mouse(x - step[0], y - step[1])
    panel.mouse(x - 100, y - 100, "mouseup", 1)
    until(lambda: report("set")["options"]["angles"] == "FL=45")
    place = panel.centre("rear right", "push button")
    seen["clicked"] = first_to_sound(lambda: panel.mouse(*place, "click", 1))
    run("xdotool", "windowfocus", panel.window, "key", "shift+Left")
    seen["angles"] = until(lambda: "BR" in (angles := report("set")["options"]["angles"])
                           and angles)
    panel.shoot("home")


def slider(panel):
    before, dialogue = status()["loads"], panel.kept("Dialogue", "slider")
    for level in range(-12, 10):
        dialogue.set_current_value(level)
    until(lambda: report("set")["options"]["dialogue"] == 9)
    seen["slider_loads"] = status()["loads"] - before
    run("pinna", "set", "--drc", "night", "--dialogue", 2)
    until(lambda: is_on(panel.kept("Night mode", "check box")))
    seen["slider_follows"] = dialogue.get_current_value()


def headphones(panel):
    panel.press("Headphones")
    panel.at("Headphones")
    panel.find("Search for headphones").set_text_contents("h9")
    result = panel.find("Bang & Olufsen", "push button")
    panel.shoot("headphones")
    after_a_load(lambda: result.do_action(0))
    seen["correction"] = report("headphones")["correction"]["name"]
    panel.at("Pinna")


def files(panel):
    before = status()["filter"]
    run("pinna-panel", "<b>bad & co.sofa")
    seen["refusal"] = panel.find("co.sofa", "label", outside=True).get_name()
    seen["unchanged"] = status()["filter"] == before
    after_a_load(lambda: run("pinna-panel", "eq.txt"))
    panel.press("More options")
    panel.at("More options")
    panel.find("Name", "text").set_text_contents("mine")
    after_a_load(lambda: panel.press("Save"))
    after_a_load(lambda: panel.press("Upmix", "check box"))
    seen["saved"] = report("set")
    panel.shoot("options")
    panel.back("Pinna")
    panel.press("Responses")
    panel.at("Responses")
    panel.find("their responses")
    panel.shoot("responses")
    panel.back("Pinna")
    after_a_load(lambda: panel.find("Game", "push button").do_action(0))


def quiz(panel):
    panel.press("Your head")
    panel.at("Quiz")
    panel.shoot("quiz")
    panel.press("Start")
    count = panel.find("1 of 80")
    panel.shoot("question")
    for number, word in enumerate(pathlib.Path("answers").read_text().split(), 1):
        until(lambda: count.get_name().startswith(f"{number} of"))
        panel.press("In front" if word == "front" else "Behind")
    seen["scores"] = panel.find("you were right").get_name()
    panel.shoot("result")
    panel.press("Keep the winner")
    seen["head"] = until(lambda: report("head")["chosen"] and report("head")["title"])


def hide(panel):
    run("xdotool", "windowunmap", "--sync", panel.window, "sleep", 20)
    before = panel.wakeups()
    time.sleep(5)
    seen["wakeups"] = panel.wakeups() - before
    run("xdotool", "windowmap", "--sync", panel.window)


def lose_the_card(panel):
    device = pathlib.Path("/sys/class/sound/card%d/device" % status()["card_index"]).resolve()
    driver = (device / "driver").resolve()
    (driver / "unbind").write_text(device.name)
    panel.at("Checks")
    panel.find("Start with the first cure")
    (driver / "bind").write_text(device.name)
    run("pinna", "restore")
    until(lambda: panel.title.get_name() != "Checks")
    if panel.title.get_name() == "Welcome":
        panel.at("Welcome")
        panel.press("Continue")


def close_in_a_quiz(panel):
    panel.at("Pinna")
    panel.press("Your head")
    panel.at("Quiz")
    panel.press("Start")
    until(lambda: status()["filter"]["name"] == "quiz")
    seen["exit"] = panel.close()
    seen["left"] = status()["filter"]["name"]


def main():
    display = start_display()
    server = autoeq_server.Server(100)
    os.environ["PINNA_AUTOEQ_URL"] = server.url
    panel = Panel(PINNA_QUIZ_SEED="1")
    try:
        take_steps(panel, seen, without_the_module, first_run, switch_and_preset, speakers, slider,
                   headphones, files, quiz, hide, lose_the_card, close_in_a_quiz)
    finally:
        display.terminate()


main()
