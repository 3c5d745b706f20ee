// SPDX-License-Identifier: GPL-2.0-or-later
/* Changing the rate of a card for which PulseAudio has a sink. */
#include "base/alloc.h"
#include "card/route.h"
#include "desktop/pulse.h"
#include "desktop/server_rate.h"

#define STEP_MS 100

/* The link lets go of the capture some seconds after the last sound. */
#define WAIT_STEPS 80

/* Programs move to another output while the card's is away, and would be louder there. */
static int mute_others(struct pulse *pulse, bool muted)
{
	int err = 0;

	for (size_t i = 0; i < pulse->sinks; i++) {
		const struct pulse_sink *sink = &pulse->sink[i];
		struct loudness level = { sink->level.gain, muted };

		if (!sink->is_pinna && !sink->level.muted)
			err = pulse_set_level(pulse, sink, level) ?: err;
	}
	return err;
}

static int set_when_free(const struct card *card, u32 rate)
{
	int err = card_set_rate(card, rate);

	for (int i = 0; err == -EBUSY && i < WAIT_STEPS; i++) {
		pa_msleep(STEP_MS);
		err = card_set_rate(card, rate);
	}
	return err;
}

/* PulseAudio cannot resume a sink at another rate, so it has to make a new one. */
static int reopen(struct pulse *pulse, const struct pulse_sink *sink,
		  const struct card *card, u32 rate)
{
	const char *profile = sink->volume.channels > 6 ? "output:surround-71" :
							  "output:surround-51";
	int err = pulse_set_profile(pulse, sink->device, "off") ?:
			  set_when_free(card, rate);

	return pulse_set_profile(pulse, sink->device, profile) ?: err;
}

int server_set_rate(const struct card *card, u32 rate)
{
	struct pulse pulse __free(pulse) = { 0 };
	const struct pulse_sink *sink = NULL;
	struct pinna_status status;
	int err = card_status(card, &status);

	if (err || status.rate == rate)
		return err;
	if (!(status.flags & PINNA_STATUS_ROUTED) && !pulse_open(&pulse))
		sink = pulse_sink_of_card(&pulse, card->index);
	if (!sink || sink->is_link)
		return route_set_rate(card, rate);
	err = mute_others(&pulse, true) ?: reopen(&pulse, sink, card, rate);
	return mute_others(&pulse, false) ?: err;
}
