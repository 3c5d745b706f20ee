// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "card/playback.h"
#include "cli/command.h"
#include "design/speakers.h"
#include "io/voice.h"

struct test_args {
	const char *card;
};

static const struct option_spec options[] = {
	CARD_OPTION(struct test_args),
	{ 0 },
};

/* Clockwise from the front left, with the recordings of alsa-utils. */
static const struct stop {
	u8 slot;
	const char *title;
	const char *recording;
} tour[] = {
	{ PINNA_SLOT_FL, "front left", "Front_Left" },
	{ PINNA_SLOT_FC, "centre", "Front_Center" },
	{ PINNA_SLOT_FR, "front right", "Front_Right" },
	{ PINNA_SLOT_SR, "side right", "Side_Right" },
	{ PINNA_SLOT_BR, "rear right", "Rear_Right" },
	{ PINNA_SLOT_BL, "rear left", "Rear_Left" },
	{ PINNA_SLOT_SL, "side left", "Side_Left" },
	{ PINNA_SLOT_LFE, "low-frequency effects", NULL },
};

/* The speakers to play, in order. */
struct plan {
	u32 count;
	const struct stop *stop[ARRAY_SIZE(tour)];
};

static int plan_named(struct plan *plan, char *const *names)
{
	for (; *names; names++) {
		int slot = slot_from_name(*names);
		size_t i = 0;

		while (i < ARRAY_SIZE(tour) && tour[i].slot != slot)
			i++;
		if (i == ARRAY_SIZE(tour))
			return failure(
				EUSAGE,
				"no speaker is called '%.80s'; give FL, FR, FC, LFE, SL, SR, BL or BR",
				*names);
		plan->stop[plan->count++] = &tour[i];
	}
	return 0;
}

/* The filter's own speakers; the downmix plays them all. */
static void plan_tour(struct plan *plan, const struct pinna_status *status)
{
	for (size_t i = 0; i < ARRAY_SIZE(tour); i++)
		if (!status->inputs ||
		    slots_find(status->slot, status->inputs, tour[i].slot) >= 0)
			plan->stop[plan->count++] = &tour[i];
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

static int play(const struct card *card, struct plan *plan)
{
	struct playback playback __free(playback) = { 0 };
	struct pinna_status status;
	int err = card_status(card, &status);

	if (err)
		return err;
	if (!plan->count)
		plan_tour(plan, &status);
	if (!plan->count)
		return failure(EINVAL,
			       "%s: its filter has no speakers; run pinna load",
			       card->device);
	if (!(status.flags & PINNA_STATUS_LOADED))
		notice("no filter is loaded, so this is the stereo downmix; run pinna load");
	else if (!(status.flags & PINNA_STATUS_SURROUND))
		notice("surround is switched off, so this is the stereo downmix; see alsamixer -c %d",
		       card->index);
	err = playback_open(&playback, card, status.rate);
	for (u32 i = 0; !err && i < plan->count; i++)
		err = announce(&playback, plan->stop[i], status.rate);
	return err;
}

static int run(const struct invocation *call)
{
	const struct test_args *args = call->args;
	struct card card __free(card) = { 0 };
	struct plan plan = { 0 };
	int err = plan_named(&plan, call->operand);

	if (!err)
		err = card_open(&card, args->card, CARD_READ);
	return err ? err : play(&card, &plan);
}

DEFINE_COMMAND(test) = {
	.name = "test",
	.group = COMMANDS_LISTENING,
	.summary = "play each speaker in turn",
	.usage = "[SPEAKER...] [OPTIONS]",
	.description =
		"Each speaker of the loaded filter says its name, or hisses if alsa-utils is\n"
		"not installed. SPEAKER is FL, FR, FC, LFE, SL, SR, BL or BR.",
	.example = "pinna test FL FR",
	.options = options,
	.args_bytes = sizeof(struct test_args),
	.max_operands = ARRAY_SIZE(tour),
	.run = run,
};
