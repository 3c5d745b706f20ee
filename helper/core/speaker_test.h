/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The speaker test. Functions return 0 or a negative errno. */
#ifndef PINNA_CORE_SPEAKER_TEST_H
#define PINNA_CORE_SPEAKER_TEST_H

#include "card/card.h"

#define TEST_SPEAKERS 12

/**
 * struct test_speaker - a speaker that can be announced
 * @slot: which
 * @title: its name in words
 * @recording: of alsa-utils, for voice_make(); LFE has none
 */
struct test_speaker {
	u8 slot;
	const char *title;
	const char *recording;
};

/* Clockwise from the front left, then the heights likewise, and LFE. */
extern const struct test_speaker test_speakers[TEST_SPEAKERS];

/* The speakers to play, in order; with none, those of the loaded filter. */
struct speaker_test {
	u32 count;
	const struct test_speaker *speaker[TEST_SPEAKERS];
};

/* Fills a zeroed @test from at most TEST_SPEAKERS @names, which end with NULL. */
int speaker_test_of_names(struct speaker_test *test, char *const *names);

int speaker_test_play(const struct card *card, struct speaker_test *test);

#endif
