# SPDX-License-Identifier: GPL-2.0-or-later
"""An output's settings and the chosen head, in the card's own impulse responses."""

import json

import numpy as np
import pytest
import soundfile

import support

pytestmark = [pytest.mark.slow, pytest.mark.ci]

HZ = np.geomspace(50, 15000, 12)
CORRECTION, CURVE = support.peak_filter(900, -6, 1)
OWN, OWN_CURVE = support.peak_filter(4000, 4, 2)
LOUD = support.peak_filter(1000, 18, 0.2)[0]
IMPULSE = 0.125

SCRIPT = """
record() {
    arecord -q -D hw:Pinna -t raw -f S32_LE -c 2 -r 48000 --buffer-size 480000 /run/out &
    await RUNNING cat /proc/asound/Pinna/pcm0c/sub0/status
}

keep() {
    sleep 0.3
    kill $1
    wait $1 || true
    cp /run/out "$2.out"
}

hear() {
    record
    aplay -q -D hw:Pinna --buffer-size 48000 /run/impulse.wav
    keep $! "$1"
    pinna status --json >"$1.json"
}

cp impulse.wav tone.wav /run
export PINNA_STATE_DIR=/run/state

pinna >unset.said
pinna load a.wav
pinna headphones eq.txt
pinna load b.wav
hear corrected
pinna set --json >set.json
pinna set --eq own.txt 2>own.err
hear own
pinna headphones >own.txt.shown
pinna toggle
hear plain
pinna load a.wav >plain.said
rmmod snd-pinna
modprobe snd-pinna
pinna restore
hear restored
pinna headphones loud.txt
hear loud
pinna headphones eq.txt
amixer -q -c Pinna set Virtualizer off
pinna toggle
hear on

pinna outputs --profile b.wav
pinna set --eq own.txt
pinna route hw:Intel --no-save
pinna outputs --json >adopted.json
pinna >routed.said
pinna route off --no-save
hear elsewhere
pinna route hw:Intel --buffer 500
hear outputs-own
pinna outputs --forget
hear forgotten
pinna route off

record
recorder=$!
aplay -q -D hw:Pinna --buffer-size 480000 /run/tone.wav &
for change in 'headphones eq.txt' off on; do
    sleep 0.5
    pinna $change
done
sleep 1
keep $recorder tone
kill $!
wait || true

pinna headphones none
pinna load head.sofa
pinna load game --stereo off
hear head
pinna head default
pinna status --json >default-head.json
pinna load game --stereo off
pinna status --json >game.json
"""


@pytest.fixture(scope="module")
def session(guest):
    folder = guest.folder
    for name, gains in ("a", [[0.5, 0.25], [0.25, 0.5]]), ("b", [[0.3, 0.1], [0.1, 0.3]]):
        support.write_matrix(folder / f"{name}.wav", np.array(gains)[..., None], ["FL", "FR"])
    for name, text in ("eq", CORRECTION), ("own", OWN), ("loud", LOUD):
        (folder / f"{name}.txt").write_text(text)
    impulse = np.zeros((4800, 2))
    impulse[0, 0] = IMPULSE
    soundfile.write(folder / "impulse.wav", impulse, 48000)
    tone = 0.3 * np.sin(2 * np.pi * 200 * np.arange(60 * 48000) / 48000)
    soundfile.write(folder / "tone.wav", np.column_stack([tone, 0 * tone]), 48000)
    support.write_small_head(folder / "head.sofa")
    guest.run(SCRIPT, "--steady")
    return guest


def heard(session, name):
    data = (session.folder / f"{name}.out").read_bytes()
    return np.frombuffer(data[:len(data) // 8 * 8], "<i4").reshape(-1, 2).T / 2**31


def gains_db(session, name):
    return support.db(support.response(heard(session, name), 48000, HZ) / IMPULSE)


def status(session, name):
    return json.loads(session.text(f"{name}.json"))


@pytest.mark.parametrize("name, gain, curve", [
    ("corrected", 0.3, CURVE), ("own", 0.3, OWN_CURVE), ("plain", 1, CURVE),
    ("restored", 1, CURVE), ("on", 0.5, CURVE), ("elsewhere", 0.5, np.zeros_like),
    ("outputs-own", 0.3, OWN_CURVE), ("forgotten", 0.5, np.zeros_like)])
def test_each_choice_leaves_the_others_alone(session, name, gain, curve):
    left, right = gains_db(session, name)
    np.testing.assert_allclose(left, support.db(gain) + curve(HZ), atol=0.1)
    assert status(session, name)["virtualised"] == (gain != 1) == (right.max() > -60)


def test_a_profile_is_not_corrected_twice_and_says_so(session):
    assert status(session, "set")["eq"] == []
    assert "correction of its own" in session.text("own.err")
    assert "correction of its own" in session.text("own.txt.shown")


def test_a_load_says_that_the_output_is_plain(session):
    assert "pinna on" in session.text("plain.said")


def test_a_correction_does_not_make_plain_stereo_louder(session):
    assert gains_db(session, "loud")[0].max() < 8 and gains_db(session, "loud")[0].min() < -8


def test_the_first_output_takes_over_what_was_set_before_it(session):
    row, = status(session, "adopted")["outputs"]
    assert (row["id"], row["profile"]) == ("hw:CARD=Intel,DEV=0", "b.wav")


def test_changes_do_not_click(session):
    """A sine of 200 Hz has next to no third difference."""
    left = heard(session, "tone")[0]
    left = left[np.flatnonzero(left)[0] + 256:]
    assert np.abs(left).max() > 0.25
    assert np.abs(np.diff(left, 3)).max() < 1e-3


def test_loading_a_head_gives_it_to_the_presets(session, pinna):
    expected = pinna.matrix(session.folder / "head.sofa", "--layout", "7.1", "--room", "none")[0]
    np.testing.assert_allclose(gains_db(session, "head"),
                               support.db(support.response(expected, 48000, HZ)), atol=0.05)
    assert status(session, "default-head")["filter"] == status(session, "game")["filter"]


def test_pinna_alone_tells_how_things_stand(session):
    assert "\n  pinna setup " in session.text("unset.said")
    said = session.text("routed.said")
    assert "pinna setup" not in said and "It goes to HDA Intel" in said
    assert "surround: b.wav" in said and "corrected for eq.txt" in said
