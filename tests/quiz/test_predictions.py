# SPDX-License-Identifier: GPL-2.0-or-later
"""What the quiz is predicted to do for the 40 people of HUTUBS. Run it with make check-quiz."""

import os
import pathlib

import numpy as np
import pytest

from listeners import Listener, Sitting, guesser


@pytest.fixture(scope="module")
def people(real_data):
    return sorted((real_data / "hutubs").glob("*.sofa"))


def confusions(pinna, listener, *source):
    """With no room, and in the default one."""
    return [listener.confusion(pinna.matrix(*source, "--layout", "7.1", *room))
            for room in (["--room", "none"], [])]


def folder_of(name, heads):
    os.mkdir(name)
    for head in heads:
        pathlib.Path(name, head.name).symlink_to(head)
    return name


def report(title, rows):
    bare, studio = 100 * np.mean(rows, axis=0)
    print(f"{title}: {bare:.1f}% wrong, and {studio:.1f}% in the studio")
    return bare


def test_no_quiz(pinna, people):
    listeners = [Listener(person) for person in people]
    report("scale 1", [confusions(pinna, one, "--ear-scale", 1) for one in listeners])
    assert report("no quiz", [confusions(pinna, one) for one in listeners]) < 41


@pytest.mark.parametrize("others, rounds, limit", [(39, 1, 25), (0, 2, 37)])
def test_after_the_quiz(pinna, people, others, rounds, limit):
    rows, verdicts, waits_s = [], [], []
    for seed, person in enumerate(people * rounds, 1):
        listener = Listener(person)
        folder = folder_of(str(seed), [other for other in people if other != person][:others])
        sitting = Sitting(listener.answerer(seed), "--heads", folder, "--seed", seed, "-o", "p")
        rows.append(confusions(pinna, listener, "./p"))
        verdicts.append(sitting.result["result"])
        waits_s.append(sitting.waits_s)
    first_s, next_s = np.array(waits_s)[:, 0], np.array(waits_s)[:, 1:]
    print({verdict: verdicts.count(verdict) for verdict in set(verdicts)},
          f"first question {np.median(first_s):.1f} s; the next {np.median(next_s):.3f} s,",
          f"at most {next_s.max():.3f} s")
    assert report(f"{others} heads", rows) < limit


def test_guessers_are_found_out(pinna, people):
    folder = folder_of("heads", people[:8])
    sittings = (Sitting(guesser(n), "--heads", folder, "--seed", n, "-o", "p")
                for n in range(1, 21))
    verdicts = [sitting.result["result"] for sitting in sittings]
    print(f"{verdicts.count('guessed')} of {len(verdicts)} guessers are told so")
    assert verdicts.count("guessed") >= 19
