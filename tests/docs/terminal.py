# SPDX-License-Identifier: GPL-2.0-or-later
"""Usage: terminal.py STEPS.json

Types each step into one interactive bash, as a reader would, and prints for each a line of JSON
with the end of its output, and its fault or null. A guest runs this too, so it needs only
the standard library.
"""

import json
import os
import pathlib
import pty
import re
import select
import shutil
import subprocess
import sys
import termios
import time

PATIENCE_S = 300
FUNCTIONS = pathlib.Path(__file__).with_name("functions.sh")
PROMPT = re.compile(r"\n<status (\d+), job (\d*)>")
ANSWERS = {"has the loudspeakers": "speakers", "has the headphones": "cups",
           "has the microphones": "mics", "k: keep": "k", "Enter: start": "", "Enter: keep": ""}


class Fault(Exception):
    pass


class Shell:
    def __init__(self):
        self.output = ""
        pid, self.tty = pty.fork()
        if not pid:
            modes = termios.tcgetattr(0)
            modes[3] &= ~termios.ECHO
            termios.tcsetattr(0, termios.TCSANOW, modes)
            termios.tcsetwinsize(0, (40, 120))
            os.environ.update(PS1=r"\n<status $?, job $!>", PS2="", TERM="xterm", HISTFILE="",
                              PINNA_AUTOEQ_URL="none", PINNA_HUTUBS_URL="none")
            os.execvp("bash", ["bash", "--norc", "--noediting", "-i", "-o", "pipefail"])
        self.wait(self.prompt)
        self.run(f". {FUNCTIONS}")

    def type(self, line):
        os.write(self.tty, line.encode())

    def prompt(self):
        return PROMPT.search(self.output)

    def wait(self, condition):
        """Reads until the condition holds, and meanwhile does what a measurement asks."""
        deadline, answered = time.monotonic() + PATIENCE_S, len(self.output)
        while not (result := condition()):
            if time.monotonic() > deadline:
                raise Fault(f"no end after {PATIENCE_S} s")
            while select.select([self.tty], [], [], 0.1)[0] and time.monotonic() < deadline:
                self.output += os.read(self.tty, 65536).decode(errors="replace").replace("\r", "")
                if self.output.endswith(">") or len(self.output) > answered + 2000:
                    break
            turn(self.output[answered:])
            if self.output[answered:].endswith(" > "):
                self.type(answer(self.output[answered:]) + "\n")
                deadline, answered = time.monotonic() + PATIENCE_S, len(self.output)
        return result

    def start(self, text):
        self.output = ""
        self.type(text + "\n")

    def end(self, statuses=(0,)):
        """Returns the process id of the latest background job."""
        status, job = self.wait(self.prompt).groups()
        if int(status) not in statuses:
            raise Fault(f"exit status {status}")
        return job

    def run(self, text):
        self.start(text)
        return self.end()

    def interrupt(self):
        if not self.prompt():
            self.type("\x03")
        self.end(range(256))

    def passes(self, probe):
        # An emulated guest would do little else than probe.
        time.sleep(1)
        return not subprocess.run(["bash", "-c", f". {FUNCTIONS}; {probe}"], input=self.output,
                                  capture_output=True, text=True).returncode


def answer(question):
    for words, reply in ANSWERS.items():
        if words in question:
            return reply
    raise Fault("an unexpected question")


def turn(instructions):
    """The listener faces the way that was last asked for; examples.py has made the rooms."""
    asked = re.findall(r"face (the front|\d+ degrees (?:left|right))", instructions)
    for device in ["speakers", "hw:PCH"] if asked else []:
        shutil.copy(f"rooms/{asked[-1]}", "next.room")
        os.replace("next.room", f"{device}.room")


def perform(shell, step):
    """Returns the process id of what it leaves in the background."""
    probe = step["works_when"]
    if step["before"]:
        shell.run(step["before"])
    shell.start(step["text"])
    if step["background"]:
        job = shell.end()
        if probe:
            shell.wait(lambda: shell.passes(probe) or not os.path.exists(f"/proc/{job}"))
        return job
    if probe:
        shell.wait(lambda: shell.prompt() or shell.passes(probe))
        if shell.prompt():
            raise Fault("it ended by itself")
        shell.type("\x03")
    shell.end(step["statuses"])
    return None


def report(shell, step, action):
    """A later line about a step replaces an earlier one."""
    try:
        result, fault = action(), None
    except Fault as error:
        result, fault = None, str(error)
        shell.interrupt()
    print(json.dumps({"id": step["id"], "fault": fault, "output": shell.output[-3000:]}),
          flush=True)
    return result


def main(steps):
    """Background jobs end with their block, or a server with its page."""
    shell, jobs = Shell(), {}
    for step, following in zip(steps, [*steps[1:], None]):
        if job := report(shell, step, lambda: perform(shell, step)):
            jobs[job] = step
        for job, owner in list(jobs.items()):
            if not following or following["block"] != owner["block"] and not owner["stays"]:
                report(shell, jobs.pop(job), lambda: shell.run(f"finish {job}"))


if __name__ == "__main__":
    main(json.loads(pathlib.Path(sys.argv[1]).read_text()))
