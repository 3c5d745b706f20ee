# SPDX-License-Identifier: GPL-2.0-or-later
"""Runs a guest's script, and finds in the recording where each channel went.

Every channel of every file is a tone of its own, and the filter gives each speaker its own
pair of gains. So a tone's level in the two ears names the speaker that it was played from.
"""

import pathlib
import shutil
import subprocess

import numpy as np
import soundfile

import support

HERE = pathlib.Path(__file__).parent
RATE = 48000
WINDOW = 2048
AMPLITUDE = 0.1
GAINS = {"FL": (0.8, 0.4), "FR": (0.4, 0.8), "FC": (0.6, 0.6), "LFE": (0.3, 0.3),
         "BL": (0.5, 0.1), "BR": (0.1, 0.5), "SL": (0.8, 0.2), "SR": (0.2, 0.8)}

# The speakers that the channels of a file stand for
WAV_51 = "FL FR FC LFE SL SR".split()
WAV_71 = "FL FR FC LFE BL BR SL SR".split()
ALSA_51 = "FL FR SL SR FC LFE".split()
ALSA_71 = "FL FR BL BR FC LFE SL SR".split()


class Desktop:
    def __init__(self, folder, system, server):
        self.folder, self.system, self.server = folder, system, server
        self.sounds = {}
        self.next_bin = 24

    def add_sound(self, name, speakers, seconds=1.0, rate=RATE, subtype="PCM_16"):
        bins = self.next_bin + 4 * np.arange(len(speakers))
        self.next_bin = bins[-1] + 4
        self.sounds[name] = speakers, bins
        time = np.arange(int(seconds * rate)) / rate
        tones = AMPLITUDE * np.sin(2 * np.pi * np.outer(time, bins * RATE / WINDOW))
        kind = "WAVEX" if len(speakers) == 6 and subtype == "PCM_16" else "WAV"
        soundfile.write(self.folder / f"{name}.wav", tones, rate, subtype, format=kind)

    def build_clicks(self):
        flags = subprocess.check_output(
            "pkg-config --cflags --libs alsa libpipewire-0.3 libpulse".split(), text=True).split()
        subprocess.run(["cc", "-O1", "-o", self.folder / "clicks", HERE / "clicks.c", *flags,
                        "-lm"], check=True)

    def run(self, script, *options):
        """The options are those of tests/desktop/run."""
        matrix = np.zeros((len(GAINS), 2, 16))
        matrix[:, :, 0] = list(GAINS.values())
        support.write_matrix(self.folder / "gains.wav", matrix, list(GAINS))
        shutil.copy(HERE / "guest.sh", self.folder)
        subprocess.run(["cc", "-o", self.folder / "spin", HERE / "spin.c"], check=True)
        done = subprocess.run(
            [HERE / "run", "--system", self.system, "--server", self.server, "--steady",
             *options, "--share", self.folder, "--record", self.folder / "heard",
             "--record-usb", self.folder / "heard-usb", "--log", self.folder / "journal", "--",
             "env", "-C", self.folder, f"SERVER={self.server}", "bash", "-eux", HERE / script],
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace")
        (self.folder / "log").write_text(done.stdout)
        assert done.returncode == 0, done.stdout[-4000:]

    def text(self, name):
        return (self.folder / name).read_text()

    def output(self, name, status=0):
        """What a command printed, which must have ended with that status."""
        assert int(self.text(f"{name}.status")) == status, self.text(name)
        return self.text(name)

    def spectra(self, recording):
        """Amplitudes, as [block, bin, ear]."""
        heard = soundfile.read(self.folder / recording)[0]
        blocks = heard[:len(heard) // WINDOW * WINDOW].reshape(-1, WINDOW, 2)
        window = np.hanning(WINDOW + 1)[:-1, None]
        return np.abs(np.fft.rfft(blocks * window, axis=1)) * 4 / WINDOW

    def levels_db(self, name, recording="heard"):
        """Of each channel of the sound, in each ear."""
        bins = self.sounds[name][1]
        spectra = self.spectra(recording)
        # A Hann window puts two thirds of a steady tone's energy into its bin.
        energy = np.square(spectra)
        steady = energy[:, bins].sum((1, 2)) > 0.66 * energy.sum((1, 2))
        assert steady.sum() >= 8, f"{name} was not heard"
        return support.db(np.median(spectra[steady][:, bins], axis=0) / AMPLITUDE + 1e-9)

    def check_heard(self, name, gain_db, recording="heard"):
        """Each channel of the sound has its speaker's gains, and gain_db besides."""
        expected = support.db([GAINS[speaker] for speaker in self.sounds[name][0]]) + gain_db
        np.testing.assert_allclose(self.levels_db(name, recording), expected, atol=0.5)
