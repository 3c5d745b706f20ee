# SPDX-License-Identifier: GPL-2.0-or-later
"""Every command in the README and docs/, run as written. plan.py says where.

Each page gets a folder and a home of its own. Its commands for the host run first, and then
all pages' other commands in one guest. Only what is selected runs: -k guide.md tries one page.
"""

import concurrent.futures
import contextlib
import json
import os
import pathlib
import re
import shutil
import subprocess
import sys

import pytest

import examples
import pages
import plan
from support import PINNA, TOP

HERE = pathlib.Path(__file__).parent
BUILD = pathlib.Path(os.environ.get("PINNA_BUILD", TOP / "build"))
COMMANDS = pages.commands()


def each(condition):
    return pytest.mark.parametrize("command", list(filter(condition, COMMANDS)),
                                   ids=lambda command: command.id)


def host_environment(folder, place):
    """Nothing of the user's own settings, but their cache of kernels."""
    kept = {name: os.environ[name] for name in ("PINNA_ACCEL", "PINNA_INSTALL", "PINNA_DATA",
                                                "PINNA_DEBIAN_MIRROR") if name in os.environ}
    common = {"HOME": folder / "home", "PATH": f"{PINNA.parent}:/usr/bin:/bin", "LANG": "C.UTF-8"}
    if place == "host":
        return {**common, "ALSA_CONFIG_PATH": folder / "host.conf",
                "PINNA_STATE_DIR": folder / "host-state"}
    # make check and check-slow run the tests; here, pytest's command lines must select some.
    return {**common, **kept, "PINNA": PINNA, "PINNA_BUILD": BUILD,
            "XDG_CACHE_HOME": os.environ.get("XDG_CACHE_HOME", pathlib.Path.home() / ".cache"),
            "PYTHONDONTWRITEBYTECODE": "1", "PYTEST_ADDOPTS": "--collect-only -q"}


def run_on_host(steps):
    folder, place = steps.parent, steps.stem
    workplace = folder
    if place == "checkout":
        workplace = folder.with_suffix(".checkout")
        workplace.mkdir()
        for name in "tests", "pytest.ini":
            (workplace / name).symlink_to(TOP / name)
    with steps.with_suffix(".log").open("w") as log:
        subprocess.run([sys.executable, "-B", HERE / "terminal.py", steps], cwd=workplace,
                       env=host_environment(folder, place), stdout=log, check=True)


def run_in_guest(top):
    archives = subprocess.check_output([HERE / "programs"], text=True).splitlines()
    return subprocess.run([TOP / "tests/vm/run", "--timeout", "3600", "--share", top, "--",
                           HERE / "guest", top, *archives]).returncode


def lay_out(top, commands):
    (top / "files").mkdir()
    with contextlib.chdir(top / "files"):
        examples.write_all()
    for page, place in {(command.page, plan.place_of(command)) for command in commands}:
        if not (top / page).exists():
            shutil.copytree(top / "files", top / page, symlinks=True)
        (top / page / f"{place}.json").write_text(json.dumps(
            [plan.step_of(command) for command in commands
             if (command.page, plan.place_of(command)) == (page, place)]))


@pytest.fixture(scope="module")
def reports(request, tmp_path_factory):
    """What terminal.py says of each selected command."""
    top = tmp_path_factory.mktemp("pages")
    lay_out(top, [item.callspec.params["command"] for item in request.session.items
                  if "reports" in item.fixturenames])
    # A measurement mostly waits, so it gets a head start and a thread beside the others.
    on_host = sorted([*top.glob("*/host.json"), *top.glob("*/checkout.json")],
                     key=lambda steps: steps.parent.name != "reference-measure.md")
    with concurrent.futures.ThreadPoolExecutor(2) as pool:
        list(pool.map(run_on_host, on_host))
    if any(top.glob("*/guest.json")):
        assert run_in_guest(top) == 0
    lines = [line for place in ("host", "checkout", "guest") for log in top.glob(f"*/{place}.log")
             for line in log.read_text().splitlines()]
    return {report["id"]: report for report in map(json.loads, lines)}


@each(plan.place_of)
def test_it_works(command, reports):
    report = reports[command.id]
    if report["fault"]:
        pytest.fail(f"$ {command.text}\n{report['output']}\n{report['fault']}", pytrace=False)


@each(lambda command: not plan.place_of(command))
def test_another_suite_runs_it(command):
    if reason := plan.look_up(plan.CANNOT_RUN, command):
        pytest.skip(f"{command.id}: {reason}")
    suite = plan.suite_of(command)
    assert suite, "nothing runs this command; give it a place in tests/docs/plan.py"
    makefiles = "".join(path.read_text() for path in [TOP / "Makefile", *TOP.glob("scripts/*.mk")])
    assert re.search(rf"^{suite}:", makefiles, re.M)

    program, *words = command.bare.split()
    if plan.look_up(plan.OTHER_SUITES, command) == "check-install":
        assert command.bare in (TOP / "tests/install/test_install.py").read_text()
    elif program.startswith("build/unit/"):
        assert (TOP / f"tests/{program.removeprefix('build/')}.c").exists()
    elif program == "build/bench":
        assert all(f'"{word}"' in (TOP / "tests/bench/main.c").read_text() for word in words)
