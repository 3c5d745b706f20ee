# SPDX-License-Identifier: GPL-2.0-or-later
"""A profile follows its listener between two seats, each with a card of its own."""

import subprocess

import numpy as np
import pytest
import soundfile

import support

pytestmark = [pytest.mark.slow, pytest.mark.ci]

SCRIPT = """
serve() {
    : >/run/server.log
    pinna-server --data /run/data >/run/server.log &
    server=$!
    await Listening cat /run/server.log
}

# plays CARD NAME waits until the card has loaded a filter of that name.
plays() { await "^Loaded $2" tail -n 1 "/run/$1.log"; }

# hear CARD NAME
hear() {
    arecord -q -D "hw:$1" -t raw -f S32_LE -c 2 -r 48000 -B 2000000 -F 50000 "/run/$2.out" &
    await RUNNING cat "/proc/asound/$1/pcm0c/sub0/status"
    aplay -q -D "hw:$1" -t raw -f S32_LE -c 2 -r 48000 -B 1000000 /run/sound.in
    kill $!
    wait $! || true
}

cp sound.in /run
PINNA_TOKEN=$(pinna-server --data /run/data --new-token)
export PINNA_TOKEN
serve
for card in Pinna Other; do
    pinna seat token seat $card >/run/$card.token
    touch /run/$card.log
    pinna seat run default.pinna --card $card --token-file /run/$card.token \
        >/run/$card.log 2>/run/$card.err &
done
other=$!
pinna seat add "Zoë/1"
pinna seat enrol "Zoë/1" --profile own.pinna --yes
plays Pinna default
pinna seat assign Pinna "Zoë/1"
plays Pinna "the occupant"
hear Pinna assigned

kill -9 $server
await "without the server" cat /run/Pinna.err
hear Pinna away
serve
pinna seat assign Other "Zoë/1"
plays Other "the occupant"
plays Pinna default
hear Other followed
hear Pinna left

pinna seat release Other
plays Other default
hear Other released

pinna seat assign Other "Zoë/1"
plays Other "the occupant"
pinna seat revoke 3
wait $other && exit 1
plays Other default
find /run /var/lib/pinna ~/.local -name '*.pinna' >kept || true
kill $(jobs -p)
cp /run/*.out /run/*.err /run/Pinna.log .
"""


@pytest.fixture(scope="module")
def ran(guest):
    folder = guest.folder
    sound = support.noise(4800, 2, 0.01).astype("<i4")
    soundfile.write(folder / "sound.wav", sound, 48000, subtype="PCM_32")
    np.pad(sound, ((0, 12000), (0, 0))).tofile(folder / "sound.in")
    for seed, name in enumerate(["default", "own"]):
        support.write_matrix(folder / "pair.wav", support.random_responses(2, 64, seed),
                             ["FL", "FR"])
        for words in (f"design pair.wav --raw -o {name}.pinna",
                      f"render --source {name}.pinna --bits 32 sound.wav {name}.wav"):
            subprocess.run([support.PINNA, *words.split()], cwd=folder, check=True)
    guest.run(SCRIPT, "--param", "enable=1,1", "--param", "id=Pinna,Other")
    return guest


@pytest.mark.parametrize("moment, profile", [
    ("assigned", "own"), ("away", "own"), ("followed", "own"), ("left", "default"),
    ("released", "default"),
])
def test_the_card_renders_the_occupants_filter(ran, moment, profile):
    heard = np.fromfile(ran.folder / f"{moment}.out", "<i4").reshape(-1, 2)
    wanted = soundfile.read(ran.folder / f"{profile}.wav", dtype="int32")[0]
    np.testing.assert_array_equal(support.trim(heard), support.trim(wanted))


def test_the_seat_reports_and_keeps_nothing(ran):
    assert "the server is back" in ran.text("Pinna.err")
    assert all(line.startswith("Loaded") for line in ran.text("Pinna.log").splitlines())
    assert "revoked" in ran.text("Other.err")
    assert ran.text("kept") == ""
