# SPDX-License-Identifier: GPL-2.0-or-later
"""Lip sync, the true delay, and sleep. pytest -rP prints the figures."""

import itertools

import numpy as np
import pytest
import scipy.signal
import soundfile

import support
from desktop import RATE, WAV_51, Desktop
from machine import CHOSEN_SYSTEMS, SERVERS

CLICKS = 5
FILTER_CHAIN = """
context.spa-libs = { audio.convert.* = audioconvert/libspa-audioconvert
                     support.* = support/libspa-support }
context.modules = [
  { name = libpipewire-module-protocol-native }
  { name = libpipewire-module-client-node }
  { name = libpipewire-module-adapter }
  { name = libpipewire-module-filter-chain
    args = {
      audio.position = [ FL FR ]
      filter.graph = { nodes = [ { type = builtin name = head label = convolver
                                   config = { filename = "/dirac" } } ] }
      capture.props = { node.name = chain media.class = Audio/Sink }
      playback.props = { node.passive = true target.object = %s }
    } }
]
""" % "alsa_output.pci-0000_00_02.0.analog-stereo"


@pytest.fixture(scope="module", ids="-".join, params=itertools.product(CHOSEN_SYSTEMS, SERVERS))
def timed(request, tmp_path_factory):
    desktop = Desktop(tmp_path_factory.mktemp("timing"), *request.param)
    folder = desktop.folder
    desktop.build_clicks()
    matrix = np.zeros((6, 2, 16))
    matrix[0, 0, 0] = 1
    support.write_matrix(folder / "left.wav", matrix, WAV_51)
    noise = (support.noise(40 * RATE, 1, 0.05) >> 16).astype(np.int16)
    soundfile.write(folder / "noise.wav", np.repeat(noise, 2, axis=1), RATE)
    (folder / "filter-chain.conf").write_text(FILTER_CHAIN)
    desktop.run("timing.sh")
    return desktop


def errors_ms(timed):
    """By case, how much later each click through Pinna was heard than its twin."""
    heard = np.abs(soundfile.read(timed.folder / "heard")[0])
    cases = timed.text("cases").splitlines()
    left, right = (scipy.signal.find_peaks(ear, 0.1, distance=RATE // 2)[0] for ear in heard.T)
    assert len(left) == len(right) == CLICKS * len(cases)
    return dict(zip(cases, (left - right).reshape(-1, CLICKS) * 1000 / RATE))


def test_every_click_is_in_time(timed):
    errors = errors_ms(timed)
    for case, error in errors.items():
        print(f"{timed.system} {timed.server} {case}: {error.min():+.1f} to {error.max():+.1f} ms")
    errors.pop("filter-chain", None)
    for case, error in errors.items():
        assert np.abs(error).max() <= (15 if timed.server == "pipewire" else 30), (case, error)


def test_nothing_wakes_while_nothing_plays(timed):
    assert int(timed.text("idle.wakeups")) == 0


def test_the_added_delay_is_the_engines_at_any_quantum(timed):
    if timed.server != "pipewire":
        pytest.skip("only PipeWire has a quantum")
    heard = soundfile.read(timed.folder / "heard")[0]
    blocks = heard[:len(heard) // 4800 * 4800].reshape(-1, 4800, 2)
    # At the smallest quanta the emulated card leaves gaps, in the direct ear too.
    noisy = blocks[((blocks != 0).mean(axis=1) > 0.5).all(axis=1)]
    lags = [scipy.signal.correlate(*block.T).argmax() - 4799 for block in noisy]
    assert len(lags) > 120
    assert set(lags) == {128}
