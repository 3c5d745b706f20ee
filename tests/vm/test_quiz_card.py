# SPDX-License-Identifier: GPL-2.0-or-later
"""pinna quiz at the card, and the speaker test with heights."""

import json

import numpy as np
import pytest

import support
from listeners import Listener, Sitting, write_head

pytestmark = pytest.mark.slow

SCRIPT = r"""
export PINNA_STATE_DIR=/run/state XDG_DATA_DIRS=$PWD/share
mkdir /run/heads
cp small.sofa /run/heads

# The same answers give the same questions.
take() { pinna quiz --heads /run/heads --seed 1; }

printf 'f\nq\n' | take >unloaded.out || true
pinna status --json >unloaded.json
pinna load game
pinna status --json >before.json

arecord -q -D hw:Pinna -t raw -f S32_LE -c 2 -r 48000 --buffer-size 96000 /run/heard &
recorder=$!
mkfifo /run/input
pinna quiz --heads /run/heads --seed 1 </run/input >left.out 2>/run/left.err &
exec 5>/run/input
echo r >&5
await '1 of 80.*1 of 80' cat left.out
sleep 2
kill $!
wait $! || true
kill $recorder
cp /run/heard /run/left.err .
pinna status --json >left.json

(cat answers; echo yes) | take >whole.out
pinna status --json >kept.json
pinna head --json >head.json

pinna load heights.wav
pinna test >test.out
"""


@pytest.fixture(scope="module")
def taken(guest):
    """The answers are those that a simulated listener gives to the same quiz on the host."""
    folder = guest.folder
    (folder / "share/libmysofa").mkdir(parents=True)
    (folder / "heads").mkdir()
    support.write_small_head(folder / "share/libmysofa/default.sofa")
    write_head(folder / "small.sofa", Title="Small")
    (folder / "heads/small.sofa").symlink_to(folder / "small.sofa")
    support.write_matrix(folder / "heights.wav", np.ones((4, 2, 1)), "TFL TFR TBL TBR".split())
    answers, answer = [], Listener(folder / "small.sofa").answerer(1)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_DATA_DIRS", str(folder / "share"))
        patch.setenv("PINNA_STATE_DIR", str(folder / "state"))
        guest.sitting = Sitting(lambda *asked: answers.append(answer(*asked)) or answers[-1],
                                "--heads", folder / "heads", "--seed", 1, "-o", folder / "p.pinna")
    (folder / "answers").write_text("\n".join(answers) + "\n")
    guest.run(SCRIPT, "--timeout", "900")
    return guest


def loaded(guest, name):
    return json.loads(guest.text(f"{name}.json"))["filter"]


def test_leaving_changes_nothing(taken):
    assert "2 of 80" in taken.text("unloaded.out") and loaded(taken, "unloaded") is None
    assert "nothing has changed" in taken.text("left.err")
    assert loaded(taken, "left") == loaded(taken, "before")


def test_the_sound_is_the_questions_and_is_not_loud(taken):
    heard = np.fromfile(taken.folder / "heard", "<i4")
    heard = support.trim(heard[:len(heard) // 2 * 2].reshape(-1, 2) / 2**31)[:24000].T
    hz = np.geomspace(300, 12000, 40)
    ears, asked = (support.response(pair, 48000, hz) for pair in (heard, taken.sitting.pairs[0]))
    assert np.median(np.abs(ears[0] / ears[1] * asked[1] / asked[0] - 1)) < 0.05
    assert -30 < support.db(np.abs(heard).max()) < -12


def test_the_presets_use_the_winner_once_the_listener_agrees(taken):
    assert "of 6 with the winner (small" in taken.text("whole.out")
    assert json.loads(taken.text("head.json")) == {"chosen": True, "title": "Small"}
    kept = loaded(taken, "kept")
    assert kept["name"] == "game" and kept["cookie"] != loaded(taken, "before")["cookie"]


def test_the_speaker_test_announces_the_heights(taken):
    assert [line.split()[0] for line in taken.text("test.out").splitlines()] == [
        "TFL", "TFR", "TBR", "TBL"]
