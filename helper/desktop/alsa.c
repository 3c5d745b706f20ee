// SPDX-License-Identifier: GPL-2.0-or-later
/* Plain ALSA: the direct route, and a block in the user's asoundrc. */
#include <math.h>

#include "base/error.h"
#include "base/text.h"
#include "card/route.h"
#include "card/sound_output.h"
#include "desktop/asoundrc.h"
#include "desktop/service.h"
#include "desktop/system.h"
#include "desktop/volume.h"
#include "io/state.h"

/* Returns whether alsa-lib's default PCM ends in hardware. */
static bool find_default(struct device *device)
{
	snd_pcm_info_t *info;
	snd_pcm_t *pcm;
	int err;

	snd_pcm_info_alloca(&info);
	if (snd_pcm_open(&pcm, "default", SND_PCM_STREAM_PLAYBACK,
			 SND_PCM_NONBLOCK))
		return false;
	err = snd_pcm_info(pcm, info);
	snd_pcm_close(pcm);
	return !err && snd_pcm_info_get_card(info) >= 0 &&
	       !device_at(device, snd_pcm_info_get_card(info),
			  (int)snd_pcm_info_get_device(info));
}

/* Returns whether the card has a direct route. */
static bool find_route(const struct card *card, struct device *device,
		       u32 *buffer_ms)
{
	struct pinna_status status;

	if (card_status(card, &status) || !(status.flags & PINNA_STATUS_ROUTED))
		return false;
	*buffer_ms = route_buffer_ms(&status);
	return !device_at(device, (int)status.route.card,
			  (int)status.route.device);
}

/* The route passes softvol by, so Master takes its place. */
static void replace_softvol(struct plan *plan, const struct device *device)
{
	plan->level.gain =
		fmin(plan->level.gain, volume_of_softvol(device->card));
}

/* Finds the present output, and notes what is there before a first setup. */
static void survey(const struct card *card, struct plan *plan, char *present)
{
	struct record *record = &plan->record;
	bool first = !*record->system;
	struct device device;
	u32 buffer_ms;

	plan->old_level.gain = volume_of_master(card);
	plan->level = plan->old_level;
	if (find_route(card, &device, &buffer_ms)) {
		text_copy_clean(present, OUTPUT_NAME_BYTES, device.name);
		if (first) {
			memcpy(record->before.output, present,
			       OUTPUT_NAME_BYTES);
			record->before.buffer_ms = buffer_ms;
			record->buffer_ms = buffer_ms;
		}
	} else if (!first) {
		memcpy(present, record->output, OUTPUT_NAME_BYTES);
	} else if (find_default(&device) && !device.is_pinna) {
		text_copy_clean(present, OUTPUT_NAME_BYTES, device.name);
	} else {
		return;
	}
	if (first)
		replace_softvol(plan, &device);
}

/* A remembered route whose device is away must outlive the setup too. */
static int note_remembered(const struct card *card, struct record *record)
{
	struct state state;
	int err = state_read(&state, card->id);

	if (err || *record->before.output)
		return err;
	text_copy_clean(record->before.output, OUTPUT_NAME_BYTES, state.route);
	record->before.buffer_ms = state.route_buffer_ms;
	return 0;
}

static int alsa_plan(const struct card *card, const char *output,
		     struct plan *plan)
{
	struct record *record = &plan->record;
	char present[OUTPUT_NAME_BYTES] = "";
	struct device device;
	int err;

	survey(card, plan, present);
	if (!output && !*present)
		return failure(
			ENODEV,
			"default: this ALSA device is busy or is not hardware; name one with --output, as pinna route lists them");
	err = device_find(&device, output ? output : present);
	if (err)
		return err;
	text_copy_clean(record->output, OUTPUT_NAME_BYTES, device.name);
	sound_output_of_device(&plan->output, &device);
	text_copy_clean(plan->system_title, sizeof(plan->system_title), "ALSA");
	if (*record->system)
		return 0;
	if (!*present)
		replace_softvol(plan, &device);
	record->before.card = plan->old_level;
	err = note_remembered(card, record);
	return err ? err : asoundrc_exists(&record->before.had_asoundrc);
}

static int route_to(const struct card *card, const char *name, u32 buffer_ms)
{
	struct device device;
	int err = device_find(&device, name);

	if (!err)
		err = route_start(card, &device, buffer_ms);
	return err ? err : state_save_route(card->id, device.name, buffer_ms);
}

static int alsa_apply(const struct card *card, const struct record *record,
		      struct loudness level)
{
	int err = volume_set_master(card, level.gain);

	if (!err)
		err = route_to(card, record->output, record->buffer_ms);
	if (!err)
		err = asoundrc_add(card->id);
	if (err || !sound_output_any_jack())
		return err;
	err = service_stop(LINK_SERVICE(card->id)) ?:
		      service_enable(LINK_SERVICE(card->id));
	return err ? err : service_start(LINK_SERVICE(card->id));
}

static int alsa_undo(const struct card *card, const struct record *record)
{
	const char *route = *record->before.output ? record->before.output :
						     NULL;
	int err = asoundrc_remove(card->id, record->before.had_asoundrc);

	if (!err)
		err = service_stop(LINK_SERVICE(card->id)) ?:
			      service_disable(LINK_SERVICE(card->id));
	if (!err)
		err = state_save_route(card->id, route,
				       record->before.buffer_ms);
	if (err || !card->hwdep)
		return err;
	err = route_stop(card);
	if (!err && route && route_to(card, route, record->before.buffer_ms))
		notice("the earlier route is remembered, but: %s",
		       failure_message());
	return err ? err : volume_set_master(card, record->before.card.gain);
}

static int alsa_list(struct sound_output *output)
{
	struct device_list list __free(device_list) = { 0 };
	int err = device_list(&list), count = 0;

	for (size_t i = 0; !err && i < list.count && count < OUTPUTS_MAX; i++)
		if (!list.device[i].is_pinna)
			sound_output_of_device(&output[count++],
					       &list.device[i]);
	return err ? err : count;
}

const struct sound_system alsa_system = {
	.name = "alsa",
	.buffer_ms = ROUTE_DEFAULT_BUFFER_MS,
	.plan = alsa_plan,
	.apply = alsa_apply,
	.undo = alsa_undo,
	.link = alsa_link,
	.list = alsa_list,
};
