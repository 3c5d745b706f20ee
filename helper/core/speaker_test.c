// SPDX-License-Identifier: GPL-2.0-or-later
#include "card/playback.h"
#include "core/front_end.h"
#include "core/speaker_test.h"
#include "design/source/speakers.h"
#include "io/audio/voice.h"

const struct test_speaker test_speakers[TEST_SPEAKERS] = {
	{ PINNA_SLOT_FL, "front left", "Front_Left" },
	{ PINNA_SLOT_FC, "centre", "Front_Center" },
	{ PINNA_SLOT_FR, "front right", "Front_Right" },
	{ PINNA_SLOT_SR, "side right", "Side_Right" },
	{ PINNA_SLOT_BR, "rear right", "Rear_Right" },
	{ PINNA_SLOT_BL, "rear left", "Rear_Left" },
	{ PINNA_SLOT_SL, "side left", "Side_Left" },
	{ PINNA_SLOT_TFL, "top front left", "Front_Left" },
	{ PINNA_SLOT_TFR, "top front right", "Front_Right" },
	{ PINNA_SLOT_TBR, "top rear right", "Rear_Right" },
	{ PINNA_SLOT_TBL, "top rear left", "Rear_Left" },
	{ PINNA_SLOT_LFE, "low-frequency effects", NULL },
};

int speaker_test_of_names(struct speaker_test *test, char *const *names)
{
	for (; *names; names++) {
		int slot = slot_from_name(*names);
		size_t i = 0;

		while (i < TEST_SPEAKERS && test_speakers[i].slot != slot)
			i++;
		if (i == TEST_SPEAKERS)
			return failure(
				EUSAGE,
				"no speaker is called '%.80s'; give FL, FR, FC, LFE, SL, SR, BL, BR, TFL, TFR, TBL or TBR",
				*names);
		test->speaker[test->count++] = &test_speakers[i];
	}
	return 0;
}

/* The filter's own speakers; the downmix plays those of 7.1. */
static void speaker_test_of_filter(struct speaker_test *test,
				   const struct pinna_status *status)
{
	for (size_t i = 0; i < TEST_SPEAKERS; i++)
		if (status->inputs ? slots_find(status->slot, status->inputs,
						test_speakers[i].slot) >= 0 :
				     test_speakers[i].slot <= PINNA_SLOT_SR)
			test->speaker[test->count++] = &test_speakers[i];
}

static enum playback_kind stream_for(const struct speaker_test *test)
{
	for (u32 i = 0; i < test->count; i++)
		if (test->speaker[i]->slot > PINNA_SLOT_SR)
			return PLAYBACK_7_1_4;
	return PLAYBACK_7_1;
}

static int announce(const struct playback *playback,
		    const struct test_speaker *speaker, u32 rate)
{
	struct signal voice __free(signal) = { .rate = rate };
	int err = pause_or_stop(0) ?: voice_make(&voice, speaker->recording);

	if (err)
		return err;
	say("%-4s %s", slot_name(speaker->slot).text, speaker->title);
	return playback_play(playback, speaker->slot, voice.data, voice.frames);
}

int speaker_test_play(const struct card *card, struct speaker_test *test)
{
	struct playback playback __free(playback) = { 0 };
	struct pinna_status status;
	int err = card_status(card, &status);

	if (err)
		return err;
	if (!test->count)
		speaker_test_of_filter(test, &status);
	if (!test->count)
		return failure(EINVAL,
			       "%s: its filter has no speakers; run pinna load",
			       card->device);
	if (!(status.flags & PINNA_STATUS_LOADED))
		notice("no filter is loaded, so this is the stereo downmix; run pinna load");
	else if (!(status.flags & PINNA_STATUS_SURROUND))
		notice("surround is switched off, so this is the stereo downmix; see alsamixer -c %d",
		       card->index);
	err = playback_open(&playback, card, status.rate, stream_for(test));
	for (u32 i = 0; !err && i < test->count; i++)
		err = announce(&playback, test->speaker[i], status.rate);
	return err;
}
