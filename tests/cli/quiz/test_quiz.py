# SPDX-License-Identifier: GPL-2.0-or-later
"""pinna quiz --json. How well it chooses is in tests/quiz."""

import json
import os
import pathlib

import numpy as np
import pytest

import support
from listeners import Listener, Sitting, guesser, write_head


def scripted(*lines):
    lines = iter(lines)
    return lambda question, pair: next(lines, None)


@pytest.fixture
def heads(pinna):
    os.mkdir("heads")
    return pathlib.Path("heads")


@pytest.mark.slow
def test_a_listener_finds_the_head_that_is_like_theirs(pinna, heads):
    listener = Listener(write_head("own.sofa"))
    write_head(heads / "Alike.SOFA")
    write_head(heads / "opposite.sofa", 180)
    sitting = Sitting(listener.answerer(1), "--heads", heads, "--seed", 1, "-o", "p.pinna")
    assert sitting.status == 0 and sitting.result["result"] == "better"
    assert sitting.result["winner"]["head"] == "Alike"
    assert [question["question"] for question in sitting.questions] == list(range(1, 81))
    assert {question["lateral_deg"] for question in sitting.questions} == {30, 0, -30}
    after, before = (listener.confusion(pinna.matrix(*source, "--layout=7.1", "--room=none"))
                     for source in (["p.pinna"], []))
    assert after < 0.2 < before
    assert not json.loads(pinna("head", "--json").stdout)["chosen"]

    levels = [support.pink_loudness(pair) for pair in sitting.pairs]
    print(f"the questions' loudness spans {np.ptp(levels):.2f} LU")
    assert np.ptp(levels) < 0.5


@pytest.mark.slow
def test_a_guesser_is_told_so_and_keeps_their_head(pinna, heads):
    pinna("design", write_head("own.sofa"), "--head-width", 1.1, "-o", "own.pinna")
    pinna("head", "own.pinna")
    sitting = Sitting(guesser(1), "--heads", heads, "--seed", 1, "-o", "p.pinna")
    assert sitting.result["result"] == "guessed" and "at random" in sitting.result["message"]
    assert "pinna heads get" in sitting.stderr
    assert np.array_equal(pinna.matrix("p.pinna"), pinna.matrix("own.pinna"))


def test_replay_undo_and_leaving(pinna, heads):
    pathlib.Path("p.pinna").write_text("earlier")
    (heads / "broken.sofa").write_text("no head")
    support.write_sofa(heads / "half.sofa", support.random_responses(19, 32),
                       support.ring(range(-90, 91, 10)))
    sitting = Sitting(scripted("undo", " FRONT\r", "replay", "b", "undo", "u", "f", "behind"),
                      "--heads", heads, "-o", "p.pinna")
    numbers = [question["question"] for question in sitting.questions]
    assert numbers == [1, 1, 2, 2, 3, 2, 1, 2, 3]
    for number, pair in zip(numbers, sitting.pairs):
        assert np.array_equal(pair, sitting.pairs[numbers.index(number)])
    assert sitting.status == 1 and "nothing has changed" in sitting.stderr
    assert "broken.sofa" in sitting.stderr and "half.sofa: is not measured" in sitting.stderr
    assert pathlib.Path("p.pinna").read_text() == "earlier"
    assert not pathlib.Path(sitting.questions[0]["response"]).parent.exists()


def test_another_word_is_an_error(pinna, heads):
    sitting = Sitting(scripted("left"), "--heads", heads, "-o", "p.pinna")
    assert sitting.status == 1 and "'left' is no answer" in sitting.stderr
    assert not os.path.exists("p.pinna")


def test_refusals_come_before_the_first_question(pinna, heads):
    assert "--output is missing" in pinna.error("quiz", "--json", status=2)
    assert "standard output" in pinna.error("quiz", "--json", "-o", "-", status=2)
    assert "nowhere" in pinna.error("quiz", "--json", "-o", "nowhere/p.pinna")
    assert "nowhere" in pinna.error("quiz", "--json", "--heads", "nowhere", "-o", "p.pinna")
    for number in range(101):
        (heads / f"{number}.sofa").touch()
    assert "limit is 100" in pinna.error("quiz", "--json", "--heads", heads, "-o", "p.pinna")
