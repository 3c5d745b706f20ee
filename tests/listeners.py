# SPDX-License-Identifier: GPL-2.0-or-later
"""Simulated listeners, who take the quiz through its JSON interface.

They follow Baumgartner, Majdak and Laback (2014), in double precision and from the SOFA file
itself. Their answers are that model's predictions.
"""

import json
import subprocess
import time

import numpy as np
import soundfile

import support

SIZE = 4096
BANDS_HZ = ((1 + 0.00437 * 700) * 10 ** (np.arange(28) / 21.4) - 1) / 0.00437
ANSWERS_DEG = np.arange(-27.5, 210, 5)

# The rows of 7.1 that count, with their lateral angles and whether they are behind
JUDGED = [(0, 30, False), (1, -30, False), (2, 0, False), (4, 30, True), (5, -30, True)]


def rises(spectra, rate):
    """The positive spectral gradient, through fourth-order gammatone filters."""
    erbs = np.subtract.outer(np.fft.rfftfreq(SIZE, 1 / rate), BANDS_HZ) / (24.7 + 0.108 * BANDS_HZ)
    return np.diff(support.db(np.abs(spectra) ** 2 @ (1 + (erbs / 1.019) ** 2) ** -4) / 2).clip(0)


def write_head(path, turn_deg=0, **attributes):
    """A made-up head with plain cues: a ripple in the treble, which shifts with the polar angle."""
    lateral, polar = np.radians([(side, around) for side in range(-60, 61, 30)
                                 for around in range(0, 360, 15)]).T[..., None, None]
    hz = np.fft.rfftfreq(192, 1 / 48000)
    side = np.sin(lateral) * np.array([[1], [-1]])
    treble = 1 / (1 + (2500 / (hz + 1)) ** 4)
    level_db = treble * (7 * np.sin(8 * np.log2(hz + 1) + polar + np.radians(turn_deg)) + 5 * side)
    late = np.exp(-2j * np.pi * hz * (70 - 14 * side) / 48000)
    places = np.stack([np.cos(lateral) * np.cos(polar), np.sin(lateral),
                       np.cos(lateral) * np.sin(polar)], 1).reshape(-1, 3)
    positions = np.stack([np.degrees(np.arctan2(places[:, 1], places[:, 0])),
                          np.degrees(np.arcsin(places[:, 2])), np.ones(len(places))], 1)
    return support.write_sofa(path, np.fft.irfft(10 ** (level_db / 20) * late), positions,
                              **attributes)


class Listener:
    def __init__(self, path):
        responses, positions, rate, _ = support.read_sofa(path)
        levels = support.db(np.fft.rfft(responses, SIZE))
        x, y, z = (support.cartesian(positions) / positions[:, 2:]).T
        self.lateral_deg = np.degrees(np.arcsin(y))
        self.polar_deg = (np.degrees(np.arctan2(z, x)) + 90) % 360 - 90
        self.own = rises(10 ** ((levels - levels.mean(0)) / 20), rate)

    def chance_behind(self, pair, lateral_deg):
        """For [ear, tap] at 48 kHz, of which the first 8 ms count."""
        loud = np.abs(pair).max(0)
        end = np.flatnonzero(loud > loud.max() / 10)[0] + 384
        cues = rises(np.fft.rfft(pair[:, :end], SIZE), 48000)
        near = np.flatnonzero((np.abs(self.lateral_deg - lateral_deg) < 7)
                              & (np.abs(self.polar_deg - 90) < 125))
        near = near[self.polar_deg[near].argsort()]
        left = 1 / (1 + np.exp(-lateral_deg / 13))
        alike = 1 / (1 + np.exp(6 * (np.abs(self.own[near] - cues).mean(2) - 0.7)))
        heard = np.interp(ANSWERS_DEG, self.polar_deg[near], alike @ [left, 1 - left])
        said = np.exp(-(np.subtract.outer(ANSWERS_DEG, ANSWERS_DEG) / 17) ** 2 / 2) @ heard
        return said[ANSWERS_DEG > 90].sum() / said.sum()

    def confusion(self, matrix):
        return np.mean([abs(behind - self.chance_behind(matrix[row], lateral_deg))
                        for row, lateral_deg, behind in JUDGED])

    def answerer(self, seed):
        """One answer in twenty slips."""
        random = np.random.default_rng(seed)

        def answer(question, pair):
            behind = random.random() < self.chance_behind(pair, question["lateral_deg"])
            return "behind" if behind != (random.random() < 0.05) else "front"
        return answer


def guesser(seed):
    random = np.random.default_rng(seed)
    return lambda question, pair: random.choice(["front", "behind"])


class Sitting:
    """One run of the quiz. answer(question, pair) gives a line, or None to close the input."""

    def __init__(self, answer, *words):
        self.questions, self.pairs, self.waits_s, self.result = [], [], [], None
        pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
        with subprocess.Popen([support.PINNA, "quiz", "--json", *map(str, words)], text=True,
                              bufsize=1, **pipes) as quiz:
            since = time.monotonic()
            for line in map(json.loads, quiz.stdout):
                if "question" not in line:
                    self.result = line
                    continue
                self.waits_s.append(time.monotonic() - since)
                self.questions.append(line)
                self.pairs.append(soundfile.read(line["response"])[0].T)
                reply = answer(line, self.pairs[-1])
                since = time.monotonic()
                if reply is None:
                    quiz.stdin.close()
                else:
                    print(reply, file=quiz.stdin)
            self.stderr = quiz.stderr.read()
        self.status = quiz.returncode
