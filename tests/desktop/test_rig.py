# SPDX-License-Identifier: GPL-2.0-or-later
"""What tests/desktop/run promises to the tests that use it."""

import subprocess

import numpy as np
import pytest
import soundfile

import support
from desktop import HERE
from machine import BUILD, CHOSEN_SYSTEMS

SCRIPT = r"""
play() {
    until amixer -q -D hw:Audio set 'Audio Output Volume Control' 100% unmute; do sleep 1; done 2>&-
    sox -n -r 48000 -c 2 -b 16 ~/tone.wav synth 1 sine "$1" vol 0.1 pad 0 0.3
    aplay -q -B 500000 -D plughw:Audio ~/tone.wav
}
if [ $PINNA_LOGIN = 1 ]; then
    echo "$(id -nG) in $PWD"
    loginctl show-session "$XDG_SESSION_ID" -p Active -p Seat | sort
    command -v pinna
    ! touch Makefile 2>&-
    echo kept >~/file
    rig plug-usb
    play 500
    rig unplug-usb
    rig unplug-usb || rig plug-usb
    play 1500
    rig reboot
fi
cat ~/file >"$1"
printf 'no line break\0' >/dev/stdout
exit 7
"""


def test_a_login_with_usb_and_a_reboot(tmp_path):
    left = BUILD / f"left-{tmp_path.name}"
    done = subprocess.run(
        [HERE / "run", "--system", CHOSEN_SYSTEMS[-1], "--server", "alsa", "--steady",
         "--record-usb", tmp_path / "usb.wav", "--", "bash", "-ec", SCRIPT, "script", left],
        capture_output=True, text=True)
    assert done.returncode == 7, done.stderr
    assert done.stdout == (f"listener in {support.TOP}\nActive=yes\nSeat=seat0\n"
                           "/usr/local/bin/pinna\nno line break\0")
    assert done.stderr.endswith("rig: the USB card is out already\n")
    assert left.read_text() == "kept\n"
    left.unlink()

    heard = soundfile.read(tmp_path / "usb.wav")[0][:, 0]
    blocks = heard[:len(heard) // 4800 * 4800].reshape(-1, 4800)
    pitches = [10 * np.abs(np.fft.rfft(block)).argmax() for block in blocks if block.std() > 0.05]
    assert list(dict.fromkeys(pitches)) == [500, 1500]


@pytest.mark.parametrize("options, cause", [
    (["--system", "11", "--", "true"], "invalid choice"),
    (["--server", "jack", "--", "true"], "invalid choice"),
    (["--record", "/nowhere/out.wav", "--", "true"], "cannot write"),
    ([], "COMMAND"),
])
def test_wrong_usage(options, cause):
    done = subprocess.run([HERE / "run", *options], capture_output=True, text=True)
    assert done.returncode == 2 and cause in done.stderr
