# SPDX-License-Identifier: GPL-2.0-or-later
"""In a kernel, AVX-512 and NEON give the bits of pinna render and spoil no program's registers."""

import dataclasses
import functools
import json
import re
import subprocess

import pytest
import soundfile

import support
from guests import PROGRAMS, Guest

# For each guest, the instruction set that the module must use with each parameter.
# Linux prefers 256-bit vectors on Skylake-X, since 6.15, and not on Cannon Lake.
# Each arm64 kernel lends out the registers in a way of its own.
GUESTS = {
    Guest("newest", "corei3_cnl"): {"": "avx512"},
    Guest("newest", "corei7_skylake_x"): {"": "avx2", "isa=avx512": "avx512"},
    Guest("6.1", "corei7_skylake_x"): {"": "avx512"},
    Guest("newest-arm64", "cortex-a72"): {"": "neon"},
    Guest("6.12-arm64", "cortex-a72"): {"": "neon"},
    Guest("6.1-arm64", "cortex-a72"): {"": "neon"},
}

SPEAKERS = list(support.LAYOUTS["5.1"])
ALSA_ORDER = [SPEAKERS.index(name) for name in "FL FR SL SR FC LFE".split()]
SOUND_FRAMES = 9001

# In each case; the guests have about sixty or more.
MIN_PREEMPTIONS = 20


@dataclasses.dataclass(frozen=True)
class Case:
    """Dense noise of that many taps, or else the default head, swinging."""

    taps: int = 0
    block_frames: int = 64


# Between them, blocks of 32 and 64 have tiers of every size; see kernel/dsp/plan.h. The last
# tier starts by tap 5120. A swing crossfades by frame count, so a file can have the same bits.
CASES = {
    "direct-form": Case(taps=16),
    "tiers-from-32": Case(taps=12500, block_frames=32),
    "tiers-from-64": Case(taps=12500),
    "crossfades": Case(),
}

RUNS = [pytest.param(guest, parameter, id=f"{guest.kernel}-{guest.model}-{parameter or 'default'}")
        for guest in GUESTS for parameter in GUESTS[guest]]


def write_case(folder, work, case):
    """The three files that guest/case.c reads."""
    pinna, profile = support.Pinna(), work / "case.pinna"
    if case.taps:
        responses = support.random_responses(len(SPEAKERS), case.taps)
        source = [support.write_matrix(work / "matrix.wav", responses, SPEAKERS)]
    else:
        source = ["--layout", "5.1", "--swing", "twist", "--swing-period", "50"]
    pinna("design", *source, "--block", case.block_frames, "-o", profile)
    sound = support.noise(SOUND_FRAMES, len(SPEAKERS))
    soundfile.write(work / "in.wav", sound, 48000, "PCM_32")
    pinna("render", "--source", profile, "--bits", 32, work / "in.wav", work / "out.wav")
    rendered = soundfile.read(work / "out.wav", dtype="int32")[0]
    assert len(support.trim(rendered)) >= SOUND_FRAMES

    folder.mkdir()
    (folder / "filter").write_bytes(subprocess.check_output([PROGRAMS / "upload", profile]))
    (folder / "sound").write_bytes(sound[:, ALSA_ORDER].tobytes())
    (folder / "rendered").write_bytes(rendered.tobytes())


@pytest.fixture(scope="module")
def cases(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cases")
    for name, case in CASES.items():
        write_case(folder / name, tmp_path_factory.mktemp(name), case)
    return folder


@pytest.fixture(scope="module")
def console_of(cases, tmp_path_factory):
    """Boots each guest once, for all of its tests."""
    @functools.cache
    def boot(guest):
        parameters = [parameter for parameter in GUESTS[guest] if parameter]
        try:
            return guest.run(tmp_path_factory.mktemp("guest"), cases, parameters)
        except subprocess.SubprocessError as error:
            return str(error)

    return boot


@pytest.fixture
def reports(console_of, guest, parameter):
    """What the guest said of each case."""
    console = console_of(guest)
    assert "guest: finished" in console, console
    lines = map(json.loads, re.findall(r"^\{.*\}$", console, re.MULTILINE))
    found = {line["case"]: line for line in lines if line["parameters"] == parameter}
    assert found.keys() == CASES.keys(), console
    return found


@pytest.mark.parametrize("guest, parameter", RUNS)
class TestGuest:
    def test_the_instruction_set_is_the_expected_one(self, reports, guest, parameter):
        assert {report["isa"] for report in reports.values()} == {GUESTS[guest][parameter]}

    @pytest.mark.parametrize("name", CASES)
    def test_capture_equals_render(self, reports, cases, name):
        case, report = CASES[name], reports[name]
        assert report["block_frames"] == case.block_frames
        assert report["taps"] == case.taps if case.taps else report["swinging"]
        assert report["equal_frames"] == (cases / name / "rendered").stat().st_size // 8

    def test_preempted_programs_keep_their_registers(self, reports):
        for report in reports.values():
            holders = report["holders"]
            assert sum(holder["preempted"] for holder in holders) >= MIN_PREEMPTIONS, report
            assert all(holder["intact"] for holder in holders), report

    def test_the_program_that_loads_a_filter_keeps_its_registers(self, reports):
        assert all(report["loader_intact"] for report in reports.values()), reports

    @pytest.mark.usefixtures("reports")
    def test_the_kernel_reports_no_fault(self, console_of, guest):
        # Before that, Linux warns of flaws in how Bochs's models describe themselves.
        log = console_of(guest).partition("guest: started")[2]
        assert log and not re.search(r"WARNING:|BUG|Oops|INFO:|Call [Tt]race:", log), log
