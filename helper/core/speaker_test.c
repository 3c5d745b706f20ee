// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "card/playback.h"
#include "cli/tour.h"
#include "design/speakers.h"
#include "io/voice.h"

const struct stop tour_stops[TOUR_STOPS] = {
	{ PINNA_SLOT_FL, "front left", "Front_Left" },
	{ PINNA_SLOT_FC, "centre", "Front_Center" },
	{ PINNA_SLOT_FR, "front right", "Front_Right" },
	{ PINNA_SLOT_SR, "side right", "Side_Right" },
	{ PINNA_SLOT_BR, "rear right", "Rear_Right" },
	{ PINNA_SLOT_BL, "rear left", "Rear_Left" },
	{ PINNA_SLOT_SL, "side left", "Side_Left" },
	{ PINNA_SLOT_LFE, "low-frequency effects", NULL },
};

int tour_of_names(struct tour *tour, char *const *names)
{
	for (; *names; names++) {
		int slot = slot_from_name(*names);
		size_t i = 0;

		while (i < TOUR_STOPS && tour_stops[i].slot != slot)
			i++;
		if (i == TOUR_STOPS)
			return failure(
				EUSAGE,
				"no speaker is called '%.80s'; give FL, FR, FC, LFE, SL, SR, BL or BR",
				*names);
		tour->stop[tour->count++] = &tour_stops[i];
	}
	return 0;
}

/* The filter's own speakers; the downmix plays them all. */
static void tour_of_filter(struct tour *tour, const struct pinna_status *status)
{
	for (size_t i = 0; i < TOUR_STOPS; i++)
		if (!status->inputs || slots_find(status->slot, status->inputs,
						  tour_stops[i].slot) >= 0)
			tour->stop[tour->count++] = &tour_stops[i];
}

static int announce(const struct playback *playback, const struct stop *stop,
		    u32 rate)
{
	struct signal voice __free(signal) = { .rate = rate };
	int err = voice_make(&voice, stop->recording);

	if (err)
		return err;
	printf("%-4s %s\n", slot_name(stop->slot).text, stop->title);
	fflush(stdout);
	return playback_play(playback, stop->slot, voice.data, voice.frames);
}

int tour_play(const struct card *card, struct tour *tour)
{
	struct playback playback __free(playback) = { 0 };
	struct pinna_status status;
	int err = card_status(card, &status);

	if (err)
		return err;
	if (!tour->count)
		tour_of_filter(tour, &status);
	if (!tour->count)
		return failure(EINVAL,
			       "%s: its filter has no speakers; run pinna load",
			       card->device);
	if (!(status.flags & PINNA_STATUS_LOADED))
		notice("no filter is loaded, so this is the stereo downmix; run pinna load");
	else if (!(status.flags & PINNA_STATUS_SURROUND))
		notice("surround is switched off, so this is the stereo downmix; see alsamixer -c %d",
		       card->index);
	err = playback_open(&playback, card, status.rate);
	for (u32 i = 0; !err && i < tour->count; i++)
		err = announce(&playback, tour->stop[i], status.rate);
	return err;
}
