# SPDX-License-Identifier: GPL-2.0-or-later
"""Filling a database, and its file."""

import concurrent.futures
import json
import os
import pathlib
import shutil

import numpy as np
import pytest
import soundfile

from people import head, pack, unpack, write_headphones, write_person
from support import FIXTURES, SEVEN_AND_SURROUNDS, ring, write_sofa

FIXTURE = FIXTURES / "database-v1.db"


def people(pinna, path="e.db"):
    listed = json.loads(pinna("db", "list", path, "--json").stdout)["people"]
    return {person["name"]: person for person in listed}


def test_import_pairs_by_subject_and_is_idempotent(pinna):
    for name, hz in [("pp10", 6000), ("pp2", 7000), ("pp3", 8000), ("lonely", 9000)]:
        write_person("in", name, hz)
    os.rename("in/pp2_HRIRs.sofa", "in/pp2_HRIRs_measured.sofa")
    os.rename("in/pp3_HRIRs.sofa", "in/PP3-hrirs-simulated.SOFA")
    os.remove("in/lonely_headphones.wav")
    os.mkdir("in/HpIRs")
    few = ring(range(0, 360, 45))
    write_sofa("in/pp2_HRIRs_simulated.sofa", head(5000, few), few)
    write_sofa("in/HpIRs/pp2_HpIRs.sofa", head(7000, ring([0] * 3)), ring([0]),
               SOFAConventions="SimpleHeadphoneIR")
    write_headphones("in/stray.wav", 5000)
    pathlib.Path("in/README.txt").write_text("Not a measurement.")

    result = pinna("db", "import", "e.db", "in")
    assert [line.split(": ")[2] for line in result.stderr.splitlines()] == [
        "in/stray.wav", "in/lonely_HRIRs.sofa"]
    found = people(pinna)
    assert list(found) == ["PP3", "pp2", "pp10"]
    assert (found["pp2"]["head"]["directions"], found["pp2"]["headphones"]["seatings"]) == (9, 3)

    before = os.stat("e.db").st_ino
    assert "0 added, 0 replaced, 3 there already" in pinna("db", "import", "e.db", "in").stdout
    assert os.stat("e.db").st_ino == before and sorted(os.listdir()) == ["e.db", "in"]


def test_import_keeps_the_good_pairs(pinna):
    write_person("in", "good", 6000)
    write_person("in", "bad", 7000)[0].write_text("<html>")
    result = pinna.run("db", "import", "e.db", "in")
    assert result.returncode == 1 and "in/bad_HRIRs.sofa" in result.stderr
    assert list(people(pinna)) == ["good"]
    os.mkdir("empty")
    assert "no pair" in pinna.error("db", "import", "e.db", "empty")


def add(files):
    return "db", "add", "e.db", "--hrtf", files[0], "--headphones", files[1]


def test_add_replace_and_remove(pinna):
    first, second = write_person(".", "s1", 6000), write_person(".", "s2", 7000, 44100)
    pinna(*add(first))
    assert "there already, as s1" in pinna(*add(first), "--subject", "twin").stderr
    assert "--replace" in pinna.error(*add(second), "--subject", "S1")
    pinna(*add(second), "--subject", "s1", "--replace")
    pinna(*add(first), "--subject", 'é "%s"')
    assert "no subject" in pinna.error("db", "remove", "e.db", "s1", "s9")
    assert {name: one["head"]["rate_hz"] for name, one in people(pinna).items()} == {
        "s1": 44100, 'é "%s"': 48000}
    pinna("db", "remove", "e.db", "s1", 'é "%s"')
    assert "nobody" in pinna.error("match", "--db", "e.db", first[1], "-o", "p")
    assert "needs 3 people" in pinna.error("db", "score", "e.db")


def test_unsuitable_measurements(pinna):
    assert "near 110 degrees" in pinna.error(
        *add(write_person(".", "front", 6000, positions=ring([-60, -30, 0, 30, 60]))))
    assert "16000 Hz" in pinna.error(*add(write_person(".", "dull", 6000, 16000)))
    files = write_person(".", "deaf", 6000, positions=ring(SEVEN_AND_SURROUNDS))
    soundfile.write(files[1], np.eye(64, 2) * [0.5, 0], 48000)
    assert "deaf_headphones.wav: the right ear is silent" in pinna.error(*add(files))
    assert not os.path.exists("e.db")


def test_writers_at_once_lose_nothing(pinna):
    files = [write_person(".", f"s{i}", 5000 + 500 * i) for i in range(6)]
    with concurrent.futures.ThreadPoolExecutor(6) as pool:
        list(pool.map(lambda pair: pinna(*add(pair)), files))
    assert len(people(pinna)) == 6


def test_version_1_is_read_and_additions_are_skipped(pinna):
    pathlib.Path("e.db").write_bytes(pack(unpack(FIXTURE.read_bytes()) + [(b"note", b"later")]))
    assert pinna("db", "list", "e.db").stdout.splitlines()[2].split() == [
        "s2", "9", "44100", "128", "1"]


@pytest.mark.parametrize("spoil, cause", [
    (lambda data: data[:-9], "database is damaged (cut short)"),
    (lambda data: data[:999] + bytes([data[999] ^ 1]) + data[1000:], "wrong checksum"),
    (lambda data: pack(unpack(data), version=2), "format version 2"),
    (lambda data: pack(unpack(data) + [(b"MORE", b"")]), "chunk 'MORE'"),
    (lambda data: pack(unpack(data)[:-1]), "damaged (PHON)"),
    (lambda data: pack([(b"LIST", b'{"people":[{"name":"\\u001b"}]}')]), "damaged (LIST)"),
    (lambda data: (FIXTURES / "profile-v1.pinna").read_bytes(), "not a database"),
])
def test_a_bad_file_is_refused_and_kept(pinna, spoil, cause):
    data = spoil(FIXTURE.read_bytes())
    pathlib.Path("e.db").write_bytes(data)
    assert cause in pinna.error(*add(write_person(".", "new", 6000)))
    assert pathlib.Path("e.db").read_bytes() == data


def test_match_does_not_overwrite_its_inputs(pinna):
    shutil.copy(FIXTURE, "e.db")
    for name in ("e.db", write_headphones("me.wav", 7000)):
        assert "also an input" in pinna.error("match", "--db", "e.db", "me.wav", "-o", name)


@pytest.mark.slow
def test_a_full_database_counts_only_those_who_went_in(pinna):
    sofa, _ = write_person("in", "s0", 6000)
    for i in range(1, 501):
        os.link(sofa, f"in/s{i}_HRIRs.sofa")
        write_headphones(f"in/s{i}_headphones.wav", 6000 + i)
    done = pinna.run("db", "import", "e.db", "in")
    assert done.returncode == 1 and "limit of 500" in done.stderr
    assert done.stdout.startswith("500 added")
